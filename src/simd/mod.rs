//! One source for scalar and vector code: kernels are generic over [`Real`], and [`Isa`] picks the
//! widest instructions at run time.

mod bounded;
mod elementary;
mod gather;
mod planes;
mod real;
mod vector;

pub use bounded::{Bounded, BoundedMut};
pub use elementary::Power;
pub use gather::{Gather, Offsets};
pub use planes::{Buffer, PACK, Planes, PlanesMut, ReadPlanes, padded, prefetch, stride_for};
pub use real::Real;
pub use vector::{Isa, Kernel};
