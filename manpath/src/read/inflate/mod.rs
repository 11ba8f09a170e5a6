//! Deflate (RFC 1951), for input and output that are both in memory.
//!
//! A general inflater has to be able to stop at any bit, and suits its tables to long streams.
//! Pages are short, and this takes a fifth less time for them than `zlib-rs`.

mod bits;
mod block;
mod code;

use bits::Bits;
use block::{Codes, SLACK};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Truncated,
    Damaged,
}

/// The output of one or more streams.
pub(super) struct Inflater {
    /// The output, and room for more.
    buffer: Vec<u8>,
    /// As it has 32 bits, adding to it needs no check for overflow.
    length: u32,
    limit: usize,
}

impl Inflater {
    /// Inflating stops soon after `limit` bytes.
    pub(super) fn new(expected: usize, limit: usize) -> Self {
        let limit = limit.min(i32::MAX as usize);
        Self { buffer: vec![0; expected.min(limit) + SLACK], length: 0, limit }
    }

    pub(super) fn output(&self) -> &[u8] {
        &self.buffer[..self.length as usize]
    }

    pub(super) fn into_output(mut self) -> Vec<u8> {
        self.buffer.truncate(self.length as usize);
        self.buffer
    }

    pub(super) fn is_past_limit(&self) -> bool {
        self.length as usize > self.limit
    }

    /// Inflates one stream, and returns what follows it, which must be eight bytes or more.
    pub(super) fn inflate<'a>(&mut self, mut input: &'a [u8]) -> Result<&'a [u8], Fault> {
        let (mut bits, mut codes) = (Bits::new(input), Codes::EMPTY);
        let mut is_last = false;
        while !is_last && !self.is_past_limit() {
            bits.refill()?;
            is_last = bits.take(1) == 1;
            match bits.take(2) {
                0 => {
                    input = self.copy_stored(bits.rest_of(input))?;
                    bits = Bits::new(input);
                }
                1 => self.decode(Codes::fixed(), &mut bits)?,
                2 => self.decode(codes.read(&mut bits)?, &mut bits)?,
                _ => return Err(Fault::Damaged),
            }
        }
        Ok(bits.rest_of(input))
    }

    fn decode(&mut self, codes: &Codes, bits: &mut Bits<'_>) -> Result<(), Fault> {
        while !codes.decode(bits, &mut self.buffer, &mut self.length)? && !self.is_past_limit() {
            self.buffer.resize((2 * self.length as usize).min(self.limit) + SLACK, 0);
        }
        Ok(())
    }

    /// Takes a block that is not compressed, and returns what follows it.
    fn copy_stored<'a>(&mut self, input: &'a [u8]) -> Result<&'a [u8], Fault> {
        let (&[low, high, not_low, not_high], rest) =
            input.split_first_chunk().ok_or(Fault::Truncated)?;
        if [low, high] != [!not_low, !not_high] {
            return Err(Fault::Damaged);
        }
        let size = usize::from(u16::from_le_bytes([low, high]));
        let (stored, start) = (rest.get(..size).unwrap_or(rest), self.length as usize);
        let end = start + stored.len();
        self.buffer.resize(self.buffer.len().max(end), 0);
        self.buffer[start..end].copy_from_slice(stored);
        self.length = end as u32;
        rest.get(size..).ok_or(Fault::Truncated)
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};

    use flate2::Compression;
    use flate2::bufread::DeflateDecoder;
    use flate2::write::DeflateEncoder;

    use super::*;

    const TRAILER: &[u8] = b"trailer.";

    /// Bytes of very different frequencies, with repeats at all distances and of all lengths.
    fn sample(size: usize) -> Vec<u8> {
        let (mut bytes, mut state) = (Vec::new(), size as u64);
        while bytes.len() < size {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let [kind, shift, length, a, b, ..] = state.to_be_bytes();
            let distance = usize::from(u16::from_be_bytes([a, b]) >> (shift % 16)) + 1;
            match bytes.len().checked_sub(distance).filter(|_| kind < 40) {
                Some(from) => (0..=usize::from(length >> (kind % 6)) + 20 * usize::from(kind < 2))
                    .for_each(|at| bytes.push(bytes[from + at])),
                None => bytes.push(a >> (shift % 8) & b | kind >> 6),
            }
        }
        bytes
    }

    fn deflated(bytes: &[u8], level: u32) -> Vec<u8> {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(level));
        encoder.write_all(bytes).unwrap();
        [&encoder.finish().unwrap(), TRAILER].concat()
    }

    #[test]
    fn every_kind_of_block_gives_its_bytes_back() {
        for size in [0, 1, 20, 300, 5000, 300_000] {
            for level in [0, 1, 6, 9] {
                let (bytes, mut inflater) = (sample(size), Inflater::new(0, 1 << 20));
                assert_eq!(inflater.inflate(&deflated(&bytes, level)), Ok(TRAILER));
                assert!(inflater.output() == bytes, "{size} bytes at level {level}");
            }
        }
    }

    #[test]
    fn a_cut_stream_gives_only_a_true_start() {
        let bytes = sample(2000);
        for stream in [0, 1, 6].map(|level| deflated(&bytes, level)) {
            for length in 0..stream.len() - TRAILER.len() {
                let mut inflater = Inflater::new(0, 1 << 20);
                assert_eq!(inflater.inflate(&stream[..length]), Err(Fault::Truncated));
                assert!(bytes.starts_with(inflater.output()));
            }
        }
    }

    #[test]
    fn output_ends_soon_after_the_limit() {
        let mut inflater = Inflater::new(usize::MAX, 1000);
        inflater.inflate(&deflated(&[b'x'; 100_000], 6)).unwrap();
        assert!((1001..1000 + SLACK).contains(&inflater.output().len()));
    }

    #[test]
    fn a_damaged_stream_that_zlib_reads_gives_the_same_bytes() {
        let stream = deflated(&sample(1000), 6);
        for bit in 0..8 * stream.len() {
            let (mut damaged, mut theirs) = (stream.clone(), Vec::new());
            damaged[bit / 8] ^= 1 << (bit % 8);
            let mut inflater = Inflater::new(0, 1 << 20);
            let result = inflater.inflate(&damaged);
            let mut decoder = DeflateDecoder::new(&damaged[..]);
            if decoder.read_to_end(&mut theirs).is_ok() && decoder.get_ref().len() >= 8 {
                assert_eq!((result, inflater.output()), (Ok(*decoder.get_ref()), &theirs[..]));
            }
        }
    }
}
