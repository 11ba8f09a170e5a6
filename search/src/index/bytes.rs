//! Numbers, texts and checked pieces, of which an index is made.

use flate2::Crc;

/// The index is not as it was written, and has to be built again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damaged;

/// Seven bits to a byte, the low ones first.
pub fn put_number(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

pub fn put_bytes(bytes: &mut Vec<u8>, own: impl AsRef<[u8]>) {
    put_number(bytes, own.as_ref().len());
    bytes.extend_from_slice(own.as_ref());
}

/// What is left to read.
#[derive(Clone, Copy)]
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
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

pub fn checked(mut piece: Vec<u8>) -> Result<Vec<u8>, Damaged> {
    let (own, sum) = piece.split_last_chunk().ok_or(Damaged)?;
    // A fuzzer would never get past the sums.
    (cfg!(fuzzing) || checksum(own) == *sum).then_some(()).ok_or(Damaged)?;
    piece.truncate(own.len());
    Ok(piece)
}
