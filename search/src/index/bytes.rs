//! The encodings that the index is made of: variable-length numbers, strings, and pieces with a
//! checksum.

use flate2::Crc;

/// The index is not as it was written, and has to be built again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damaged;

/// Appends a number as a varint: seven bits to a byte, the low ones first.
pub fn put_number(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Appends bytes after their length.
pub fn put_bytes(bytes: &mut Vec<u8>, own: impl AsRef<[u8]>) {
    put_number(bytes, own.as_ref().len());
    bytes.extend_from_slice(own.as_ref());
}

/// Decodes numbers and strings from the bytes that it has left.
#[derive(Clone, Copy)]
pub struct Decoder<'a>(pub &'a [u8]);

impl<'a> Decoder<'a> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn byte(&mut self) -> Result<u8, Damaged> {
        self.0.split_off_first().copied().ok_or(Damaged)
    }

    /// No number has more than 35 bits, so sums of them do not overflow.
    pub fn number(&mut self) -> Result<usize, Damaged> {
        let mut number = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = self.byte()?;
            number |= usize::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(Damaged)
    }

    pub fn bytes(&mut self) -> Result<&'a [u8], Damaged> {
        let length = self.number()?;
        self.0.split_off(..length).ok_or(Damaged)
    }

    pub fn text(&mut self) -> Result<&'a str, Damaged> {
        str::from_utf8(self.bytes()?).map_err(|_| Damaged)
    }
}

fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut crc = Crc::new();
    crc.update(bytes);
    crc.sum().to_le_bytes()
}

/// Adds a piece with its checksum, so that it can be read and trusted without the rest.
pub fn put_piece(file: &mut Vec<u8>, piece: &[u8]) {
    file.extend_from_slice(piece);
    file.extend_from_slice(&checksum(piece));
}

/// Verifies a piece's checksum, and removes it.
pub fn checked(mut piece: Vec<u8>) -> Result<Vec<u8>, Damaged> {
    let (own, sum) = piece.split_last_chunk().ok_or(Damaged)?;
    // A fuzzer could not guess a checksum, and would never reach the code behind it.
    (cfg!(fuzzing) || checksum(own) == *sum).then_some(()).ok_or(Damaged)?;
    piece.truncate(own.len());
    Ok(piece)
}
