//! The container: a signature, a version, and chunks that are compressed and checked one by one.

use crate::OpenError;

pub(crate) const SIGNATURE: &[u8; 8] = b"HALDITRC";
pub(crate) const VERSION: u32 = 2;

/// LZ4 cannot shrink its input by more than this factor.
const BEST_COMPRESSION: usize = 255;

pub(crate) fn preamble() -> Vec<u8> {
    [&SIGNATURE[..], &VERSION.to_le_bytes()].concat()
}

/// The length has a checksum of its own, so that a damaged one is not taken for a cut.
pub(crate) fn encode(content: &[u8]) -> Vec<u8> {
    let body = lz4_flex::compress_prepend_size(content);
    let length = (body.len() as u32).to_le_bytes();
    let [of_length, of_body] = [&length[..], &body].map(|it| crc32fast::hash(it).to_le_bytes());
    [&length[..], &of_length, &of_body, &body].concat()
}

/// The content of each whole chunk, with the offset at which it starts.
pub(crate) fn decode(file: &[u8]) -> Result<Vec<(usize, Vec<u8>)>, OpenError> {
    let mut rest = file.strip_prefix(SIGNATURE).ok_or(OpenError::NotATrace)?;
    match take_u32(&mut rest).ok_or(OpenError::Empty)? {
        1..=VERSION => {}
        0 => return Err(OpenError::Damaged(SIGNATURE.len())),
        version => return Err(OpenError::Newer(version)),
    }
    let mut chunks = Vec::new();
    loop {
        let offset = file.len() - rest.len();
        let [Some(length), Some(of_length), Some(of_body)] = [(); 3].map(|()| take_u32(&mut rest))
        else {
            return Ok(chunks);
        };
        if crc32fast::hash(&length.to_le_bytes()) != of_length {
            return Err(OpenError::Damaged(offset));
        }
        let Some(body) = rest.split_off(..length as usize) else { return Ok(chunks) };
        let content = (crc32fast::hash(body) == of_body).then(|| decompress(body)).flatten();
        chunks.push((offset, content.ok_or(OpenError::Damaged(offset))?));
    }
}

fn decompress(mut body: &[u8]) -> Option<Vec<u8>> {
    let size = take_u32(&mut body)? as usize;
    (size <= BEST_COMPRESSION * (body.len() + 1)).then(|| lz4_flex::decompress(body, size).ok())?
}

fn take_u32(bytes: &mut &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?))
}
