//! The types that arrays hold.

use sealed::{Layout, Number};

/// What an array holds for each point or cell: `f32`, `f64`, `u8` or `u32`, or three of one.
pub trait Value: Layout {}

pub(crate) mod sealed {
    use bytemuck::Pod;

    pub trait Number: Pod + 'static {
        const VTK_TYPE: &'static str;
    }

    pub trait Layout: Pod {
        type Number: Number;
        const COMPONENTS: u32;

        fn buffer(values: &[Self]) -> vtkio::IOBuffer;
    }
}

macro_rules! values {
    ($($number:ty => $name:literal),*) => {$(
        impl Number for $number {
            const VTK_TYPE: &'static str = $name;
        }
        values!(@layout $number, $number, 1);
        values!(@layout [$number; 3], $number, 3);
    )*};
    (@layout $value:ty, $number:ty, $components:literal) => {
        impl Value for $value {}

        impl Layout for $value {
            type Number = $number;
            const COMPONENTS: u32 = $components;

            fn buffer(values: &[Self]) -> vtkio::IOBuffer {
                bytemuck::cast_slice::<Self, $number>(values).to_vec().into()
            }
        }
    };
}

values!(f32 => "Float32", f64 => "Float64", u8 => "UInt8", u32 => "UInt32");

/// The declaration of an array.
#[derive(Clone, Debug)]
pub(crate) struct Array {
    pub name: String,
    pub vtk_type: &'static str,
    pub components: u32,
    pub number_bytes: u64,
}

impl Array {
    pub fn of<V: Value>(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            vtk_type: V::Number::VTK_TYPE,
            components: V::COMPONENTS,
            number_bytes: size_of::<V::Number>() as u64,
        }
    }

    pub fn numbers(&self, points: u64) -> u64 {
        points * u64::from(self.components)
    }

    pub fn bytes(&self, points: u64) -> u64 {
        self.numbers(points) * self.number_bytes
    }
}
