//! Mesh files from other tools.

mod element;
mod file;
mod finish;
mod gmsh;
mod gmsh_types;
mod scanner;
mod su2;
#[cfg(test)]
mod tests;

pub use file::is_mesh_file;
