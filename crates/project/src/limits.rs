//! The sizes past which input is refused, and the settings that raise them.

use std::fmt;

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;
const GIB: usize = 1 << 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    SourceSize,
    Nesting,
    TypeSize,
    MessageSize,
    Heap,
}

impl Limit {
    pub const ALL: [Limit; 5] =
        [Limit::SourceSize, Limit::Nesting, Limit::TypeSize, Limit::MessageSize, Limit::Heap];

    /// The long option of the command line, without its dashes.
    pub fn flag(self) -> &'static str {
        match self {
            Limit::SourceSize => "max-source-size",
            Limit::Nesting => "max-nesting",
            Limit::TypeSize => "max-type-size",
            Limit::MessageSize => "max-message-size",
            Limit::Heap => "max-heap",
        }
    }

    pub fn environment_variable(self) -> String {
        format!("HALDI_{}", self.flag().to_uppercase().replace('-', "_"))
    }

    /// The name among an editor's settings.
    pub fn setting(self) -> &'static str {
        match self {
            Limit::SourceSize => "maxSourceSize",
            Limit::Nesting => "maxNesting",
            Limit::TypeSize => "maxTypeSize",
            Limit::MessageSize => "maxMessageSize",
            Limit::Heap => "maxHeap",
        }
    }

    /// The sentence that goes with a refusal.
    pub fn how_to_raise(self) -> String {
        format!("raise the limit with --{} or {}", self.flag(), self.environment_variable())
    }

    /// Reads a count, or a size such as `32M` or `4 GiB`.
    pub fn parse(self, text: &str) -> Result<usize, InvalidLimit> {
        let plain = text.trim().to_lowercase().replace(['_', ','], "");
        let (digits, unit) =
            plain.split_at(plain.find(|c: char| !c.is_ascii_digit()).unwrap_or(plain.len()));
        let unit = match unit.trim() {
            "" => Some(1),
            _ if !self.counts_bytes() => None,
            "b" => Some(1),
            "k" | "kb" | "kib" => Some(KIB),
            "m" | "mb" | "mib" => Some(MIB),
            "g" | "gb" | "gib" => Some(GIB),
            _ => None,
        };
        let value =
            digits.parse::<usize>().ok().zip(unit).and_then(|(n, unit)| n.checked_mul(unit));
        value.filter(|&value| value > 0).ok_or(InvalidLimit { limit: self, text: text.to_owned() })
    }

    fn counts_bytes(self) -> bool {
        !matches!(self, Limit::Nesting | Limit::TypeSize)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("`{text}` is no value for {}: expected {}", limit.flag(),
    if limit.counts_bytes() { "a size such as 512M or 4G" } else { "a positive whole number" })]
pub struct InvalidLimit {
    limit: Limit,
    text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    pub source_bytes: usize,
    pub nesting: usize,
    pub type_nodes: usize,
    pub message_bytes: usize,
    pub heap_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            source_bytes: 16 * MIB,
            nesting: 1_000,
            type_nodes: 100_000,
            message_bytes: 64 * MIB,
            heap_bytes: 2 * GIB,
        }
    }
}

impl Limits {
    /// The defaults, changed by `HALDI_MAX_HEAP` and its like.
    pub fn from_environment() -> Result<Limits, InvalidLimit> {
        let mut limits = Limits::default();
        for limit in Limit::ALL {
            let text = std::env::var(limit.environment_variable()).unwrap_or_default();
            if !text.is_empty() {
                limits.set(limit, limit.parse(&text)?);
            }
        }
        Ok(limits)
    }

    pub fn set(&mut self, limit: Limit, value: usize) {
        // Offsets into a source, depths and node counts are 32 bits wide.
        let narrow = value.min(i32::MAX as usize);
        match limit {
            Limit::SourceSize => self.source_bytes = narrow,
            Limit::Nesting => self.nesting = narrow,
            Limit::TypeSize => self.type_nodes = narrow,
            Limit::MessageSize => self.message_bytes = value,
            Limit::Heap => self.heap_bytes = value,
        }
    }
}

/// Shows a number of bytes in the largest unit that divides it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bytes(pub usize);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = [(GIB, "GiB"), (MIB, "MiB"), (KIB, "KiB")];
        let unit = units.into_iter().find(|&(size, _)| self.0.is_multiple_of(size));
        let (size, name) = unit.unwrap_or((1, "bytes"));
        write!(f, "{} {name}", self.0 / size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_units_and_counts_do_not() {
        for text in ["32M", "32m", "32 MiB", "32MB", "32768k", "33_554_432"] {
            assert_eq!(Limit::Heap.parse(text), Ok(32 * MIB), "{text}");
        }
        assert_eq!(Limit::Nesting.parse("5,000"), Ok(5000));
        assert!(Limit::Nesting.parse("5k").is_err());
    }

    #[test]
    fn a_bad_value_names_the_limit() {
        for text in ["", "0", "-1", "1.5G", "lots", "99999999999999G"] {
            let message = Limit::Heap.parse(text).unwrap_err().to_string();
            let expected = "is no value for max-heap: expected a size such as 512M or 4G";
            assert_eq!(message, format!("`{text}` {expected}"));
        }
    }

    #[test]
    fn bytes_are_shown_exactly() {
        let shown = [2 * GIB, 1536 * MIB, 1000].map(|size| Bytes(size).to_string());
        assert_eq!(shown, ["2 GiB", "1536 MiB", "1000 bytes"]);
    }
}
