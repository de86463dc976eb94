//! Both collision models against exact answers and conservation laws.

mod simultaneous;
mod summed;
