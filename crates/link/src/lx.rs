//! brickOS's executable files.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use haldi_rcx::toolchain::FREE_MEMORY;

use crate::LinkError;

const MAGIC: &[u8; 8] = b"brickOS\0";
const HEADER_BYTES: usize = 24;

/// Two segments and as many relocations as their 16-bit sizes allow.
const MAX_FILE_BYTES: u64 = HEADER_BYTES as u64 + 4 * 0xFFFF;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Lx {
    /// The address that the file was linked for.
    pub base: u16,
    pub text_size: u16,
    pub data_size: u16,
    pub bss_size: u16,
    pub stack_size: u16,
    /// Counted from the start of the text.
    pub entry: u16,
    /// The text, and then the data.
    image: Vec<u8>,
    /// Each is the offset of a word inside the image.
    relocations: Vec<u16>,
}

#[derive(Debug, thiserror::Error)]
pub enum InvalidLx {
    #[error("{0}")]
    Unreadable(#[from] io::Error),
    #[error("it is not a brickOS program; `haldi rcx build` makes one")]
    Foreign,
    #[error("it is in version {0} of the .lx format, and only version 0 is known")]
    Version(u16),
    #[error("it is cut short: it has {found} bytes of {expected}")]
    Truncated { found: usize, expected: usize },
    #[error("it is damaged: {0}")]
    Damaged(&'static str),
}

impl Lx {
    pub fn read(path: &Path) -> Result<Lx, InvalidLx> {
        // Opening a pipe or a device could block.
        if !path.metadata()?.is_file() {
            return Err(InvalidLx::Foreign);
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
        Lx::parse(&bytes)
    }

    pub fn parse(bytes: &[u8]) -> Result<Lx, InvalidLx> {
        let truncated = |expected| InvalidLx::Truncated { found: bytes.len(), expected };
        let header = bytes.strip_prefix(MAGIC).ok_or(InvalidLx::Foreign)?;
        let fields: Vec<u16> = words(header).take(8).collect();
        let [version, base, text_size, data_size, bss_size, stack_size, entry, count] = fields[..]
        else {
            return Err(truncated(HEADER_BYTES));
        };
        if version != 0 {
            return Err(InvalidLx::Version(version));
        }
        let image_size = usize::from(text_size) + usize::from(data_size);
        let expected = HEADER_BYTES + image_size + 2 * usize::from(count);
        if bytes.len() < expected {
            return Err(truncated(expected));
        }
        let (image, table) = bytes[HEADER_BYTES..].split_at(image_size);
        let relocations: Vec<u16> = words(table).collect();
        if bytes.len() > expected {
            return Err(InvalidLx::Damaged("it is longer than its header says"));
        } else if entry >= text_size {
            return Err(InvalidLx::Damaged("its entry point is outside its code"));
        } else if relocations.iter().any(|&offset| usize::from(offset) + 2 > image_size) {
            return Err(InvalidLx::Damaged("a relocation is outside the program"));
        }
        let image = image.to_vec();
        Ok(Lx { base, text_size, data_size, bss_size, stack_size, entry, image, relocations })
    }

    /// The bytes that a download sends.
    pub fn image_size(&self) -> usize {
        self.image.len()
    }

    /// The block that the brick needs. It keeps a second copy of the data, to start afresh from.
    pub fn memory(&self) -> usize {
        self.image.len() + usize::from(self.data_size) + usize::from(self.bss_size)
    }

    /// Fails if not even an empty brick could run it.
    pub fn ensure_fit(&self) -> Result<(), LinkError> {
        match self.memory() + usize::from(self.stack_size) {
            ..=FREE_MEMORY => Ok(()),
            bytes => Err(LinkError::TooLarge(bytes)),
        }
    }

    /// The text and the data, for running at `address`.
    pub fn relocated(&self, address: u16) -> Vec<u8> {
        let distance = address.wrapping_sub(self.base);
        let mut image = self.image.clone();
        for &offset in &self.relocations {
            let word = &mut image[usize::from(offset)..][..2];
            let moved = u16::from_be_bytes([word[0], word[1]]).wrapping_add(distance);
            word.copy_from_slice(&moved.to_be_bytes());
        }
        image
    }
}

/// The H8/300 is big-endian.
pub(crate) fn words(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]]))
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// A file with two bytes of data, ten of bss, and a relocation at its start.
    pub(crate) fn file_with(text: &[u8]) -> Vec<u8> {
        let header = [0, 0xB000, text.len() as u16, 2, 10, 1024, 0, 1].map(u16::to_be_bytes);
        [MAGIC, header.as_flattened(), text, &[7, 8], &[0, 0]].concat()
    }

    #[test]
    fn relocation_wraps_around() {
        let lx = Lx::parse(&file_with(&[0xB0, 0x02, 0xB0, 0x02])).unwrap();
        assert_eq!(lx.relocated(0xACF0), [0xAC, 0xF2, 0xB0, 0x02, 7, 8]);
        assert_eq!(lx.relocated(0xFFFF), [0x00, 0x01, 0xB0, 0x02, 7, 8]);
        assert_eq!(lx.memory(), 4 + 2 * 2 + 10);
    }

    #[test]
    fn each_fault_is_named() {
        let good = file_with(&[1, 2, 3, 4]);
        let fault = |bytes: &[u8]| Lx::parse(bytes).unwrap_err().to_string();
        let changed = |index: usize, byte| {
            let mut bytes = good.clone();
            bytes[index] = byte;
            fault(&bytes)
        };
        assert!(fault(b"module Sorter").starts_with("it is not a brickOS program"));
        assert_eq!(fault(&good[..30]), "it is cut short: it has 30 bytes of 32");
        assert!(fault(&[&good[..], &[0]].concat()).ends_with("longer than its header says"));
        assert!(changed(9, 3).starts_with("it is in version 3"));
        assert!(changed(21, 4).ends_with("its entry point is outside its code"));
        assert!(changed(31, 5).ends_with("a relocation is outside the program"));
        assert!((0..good.len()).all(|length| Lx::parse(&good[..length]).is_err()));
    }
}
