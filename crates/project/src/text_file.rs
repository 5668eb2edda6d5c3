//! Text files as people save them.
//!
//! **Invariant:** decoding drops the byte-order mark and changes nothing else. Line ends stay as
//! they are, so writing the same text back gives the same bytes, unless they mixed two encodings.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use encoding_rs::WINDOWS_1252;

use crate::{Bytes, Limit};

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TextFile {
    pub text: String,
    encoding: Encoding,
    has_byte_order_mark: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    /// Read as Windows-1252, its superset, which is what files called Latin-1 hold in practice.
    Latin1,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("cannot read {}: {cause}", path.display())]
pub struct ReadError {
    pub path: PathBuf,
    pub cause: Unreadable,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error("there is no such file")]
    Missing,
    #[error("it is a folder, not a file")]
    Folder,
    #[error("it is binary data, not text: line {line} has a NUL byte")]
    Binary { line: usize },
    #[error("it is saved as UTF-32; save it as UTF-8")]
    Utf32,
    #[error("it starts as UTF-16, but is damaged or cut short")]
    BrokenUtf16,
    #[error("it is over the source size limit of {0}; {help}", help = Limit::SourceSize.how_to_raise())]
    TooLarge(Bytes),
    #[error("{0}")]
    System(String),
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Unreadable::Missing,
            io::ErrorKind::IsADirectory => Unreadable::Folder,
            io::ErrorKind::PermissionDenied => Unreadable::System("permission denied".into()),
            _ => Unreadable::System(error.to_string()),
        }
    }
}

impl TextFile {
    pub fn read(path: &Path, max_bytes: usize) -> Result<TextFile, ReadError> {
        read_bytes(path, max_bytes)
            .and_then(TextFile::decode)
            .map_err(|cause| ReadError { path: path.to_owned(), cause })
    }

    /// Replaces the file at `path` in one step, in the encoding that the text was read from.
    /// Permissions are kept, and a symbolic link stays a link.
    pub fn write(&self, path: &Path) -> io::Result<()> {
        let target = fs::canonicalize(path)?;
        let permissions = fs::metadata(&target)?.permissions();
        if permissions.readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        let mut draft = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
        draft.write_all(&self.encode())?;
        draft.as_file().set_permissions(permissions)?;
        draft.as_file().sync_all()?;
        draft.persist(&target)?;
        Ok(())
    }

    fn decode(bytes: Vec<u8>) -> Result<TextFile, Unreadable> {
        let (encoding, mut text) = match bytes[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(Unreadable::Utf32),
            [0xff, 0xfe, ..] => decode_utf16(&bytes, Encoding::Utf16Le)?,
            [0xfe, 0xff, ..] => decode_utf16(&bytes, Encoding::Utf16Be)?,
            _ => match unmarked_utf16(&bytes).and_then(|it| decode_utf16(&bytes, it).ok()) {
                Some(decoded) => decoded,
                None => decode_bytes(bytes),
            },
        };
        if let Some((before, _)) = text.split_once('\0') {
            return Err(Unreadable::Binary { line: before.split('\n').count() });
        }
        let has_byte_order_mark = text.starts_with(BYTE_ORDER_MARK);
        if has_byte_order_mark {
            text.remove(0);
        }
        Ok(TextFile { text, encoding, has_byte_order_mark })
    }

    fn encode(&self) -> Vec<u8> {
        let mark = self.has_byte_order_mark.then_some(BYTE_ORDER_MARK);
        let text: String = mark.into_iter().chain(self.text.chars()).collect();
        match self.encoding {
            Encoding::Utf8 => text.into_bytes(),
            Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Latin1 => match WINDOWS_1252.encode(&text) {
                (bytes, _, false) => bytes.into_owned(),
                // The new text has outgrown Latin-1, and no character may be lost.
                (_, _, true) => text.as_bytes().to_vec(),
            },
        }
    }
}

fn read_bytes(path: &Path, max_bytes: usize) -> Result<Vec<u8>, Unreadable> {
    let too_large = Err(Unreadable::TooLarge(Bytes(max_bytes)));
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(Unreadable::Folder);
    }
    if metadata.len() > max_bytes as u64 {
        return too_large;
    }
    // A pipe or a device has no length to go by.
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)?.take(max_bytes as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > max_bytes { too_large } else { Ok(bytes) }
}

/// Source text is mostly ASCII, so in UTF-16 most of its high bytes are zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let sample = &bytes[..bytes.len().min(1024)];
    let mostly_zero = |start| {
        sample.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count() > sample.len() / 4
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(Encoding::Utf16Le),
        (true, false) => Some(Encoding::Utf16Be),
        _ => None,
    }
}

fn decode_utf16(bytes: &[u8], encoding: Encoding) -> Result<(Encoding, String), Unreadable> {
    let decoder =
        if encoding == Encoding::Utf16Le { encoding_rs::UTF_16LE } else { encoding_rs::UTF_16BE };
    let text = decoder.decode_without_bom_handling_and_without_replacement(bytes);
    Ok((encoding, text.ok_or(Unreadable::BrokenUtf16)?.into_owned()))
}

/// UTF-8 wherever the bytes are, and Latin-1 elsewhere: an old comment in a file must not change
/// the meaning of its newer strings.
fn decode_bytes(bytes: Vec<u8>) -> (Encoding, String) {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return (Encoding::Utf8, text),
        Err(error) => error.into_bytes(),
    };
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    let is_mixed = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    (if is_mixed { Encoding::Utf8 } else { Encoding::Latin1 }, text)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "-- größer “x”\r\nx = 1\r";
    const LATIN1: &[u8] = b"-- gr\xf6\xdfer \x93x\x94\r\nx = 1\r";

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn every_encoding_gives_the_same_text_and_its_own_bytes_back() {
        let marked = format!("{BYTE_ORDER_MARK}{TEXT}");
        for bytes in [
            TEXT.into(),
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(TEXT, u16::to_le_bytes),
            utf16(TEXT, u16::to_be_bytes),
            LATIN1.to_vec(),
        ] {
            let file = TextFile::decode(bytes.clone()).unwrap();
            assert_eq!((file.text.as_str(), file.encode()), (TEXT, bytes));
        }
    }

    #[test]
    fn a_latin1_comment_leaves_utf8_strings_alone() {
        let file = TextFile::decode(b"-- f\xfcr\ns = \"\xc3\xa9\"".to_vec()).unwrap();
        assert_eq!(file.text, "-- für\ns = \"é\"");
    }

    #[test]
    fn text_that_outgrows_latin1_is_written_as_utf8() {
        let mut file = TextFile::decode(LATIN1.to_vec()).unwrap();
        file.text = "-- ö → λ".into();
        assert_eq!(file.encode(), "-- ö → λ".as_bytes());
    }

    #[test]
    fn what_is_no_text_is_refused_with_its_cause() {
        let cause = |bytes: &[u8]| TextFile::decode(bytes.to_vec()).unwrap_err();
        assert_eq!(cause(b"\x7fELF\x02\x01\x01\0\0\0\0\0"), Unreadable::Binary { line: 1 });
        assert_eq!(cause(b"\xff\xfex\0="), Unreadable::BrokenUtf16);
        assert_eq!(cause(b"\xff\xfe\0\0x\0\0\0"), Unreadable::Utf32);
    }

    #[test]
    fn the_size_limit_is_inclusive() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "x = 1").unwrap();
        assert_eq!(TextFile::read(file.path(), 5).unwrap().text, "x = 1");
        let error = TextFile::read(file.path(), 4).unwrap_err();
        assert_eq!(error.cause, Unreadable::TooLarge(Bytes(4)));
    }

    #[cfg(unix)]
    #[test]
    fn writing_keeps_encoding_permissions_and_links() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let [script, link] = ["Script.curry", "Link.curry"].map(|name| folder.path().join(name));
        fs::write(&script, LATIN1).unwrap();
        fs::set_permissions(&script, fs::Permissions::from_mode(0o750)).unwrap();
        symlink(&script, &link).unwrap();

        let mut file = TextFile::read(&link, 100).unwrap();
        file.text = "-- ä".into();
        file.write(&link).unwrap();

        assert!(link.is_symlink());
        assert_eq!(fs::read(&script).unwrap(), b"-- \xe4");
        assert_eq!(fs::metadata(&script).unwrap().permissions().mode() & 0o777, 0o750);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
