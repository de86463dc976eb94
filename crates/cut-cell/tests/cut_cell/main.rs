//! Cut cells against exact volumes and areas, and against what must hold of any geometry.

mod blocks;
mod exact;
mod input;
mod scenes;
mod soundness;
