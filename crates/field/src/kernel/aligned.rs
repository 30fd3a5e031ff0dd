//! Scratch memory for vector kernels.

/// A value that starts a cache line, so that it takes no more of them than it must.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// `length` copies of `value` in `buffer`. They start a cache line, so that no load of a register
/// takes two.
pub fn aligned<T: Copy>(buffer: &mut Vec<T>, length: usize, value: T) -> &mut [T] {
    let line = align_of::<Aligned<u8>>();
    let spare = line / size_of::<T>().max(1);
    buffer.clear();
    buffer.resize(length + spare, value);
    let start = buffer.as_ptr().align_offset(line).min(spare);
    &mut buffer[start..][..length]
}
