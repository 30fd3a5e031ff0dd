//! Scratch memory for vector kernels.

/// The bytes in a cache line.
const LINE: usize = 64;

/// `length` copies of `value` in `buffer`. They start a cache line, so that no load of a register
/// takes two.
pub fn aligned<T: Copy>(buffer: &mut Vec<T>, length: usize, value: T) -> &mut [T] {
    let spare = LINE / size_of::<T>().max(1);
    buffer.clear();
    buffer.resize(length + spare, value);
    let start = buffer.as_ptr().align_offset(LINE).min(spare);
    &mut buffer[start..][..length]
}
