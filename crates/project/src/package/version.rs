//! CPM's version constraints, such as `>= 3.0.0, < 4.0.0 || ^5.1.0`.
//!
//! They look like Cargo's but differ: a bare version is exact, `^0.1.0` allows all of `0.x`, and
//! there are alternatives.

use std::fmt;

use semver::Version;

#[derive(Debug, Clone)]
pub(crate) struct Constraint {
    text: String,
    alternatives: Vec<Vec<(Test, Version)>>,
}

/// Whether a version, the first, stands in some relation to a bound.
type Test = fn(&Version, &Version) -> bool;

/// An operator comes before those that it starts with.
const OPERATORS: [(&str, Test); 9] = [
    (">=", Version::ge),
    ("<=", Version::le),
    (">", Version::gt),
    ("<", Version::lt),
    ("=", Version::eq),
    ("~>", same_minor),
    ("~", same_minor),
    ("^", same_major),
    ("", Version::eq),
];

fn same_major(version: &Version, bound: &Version) -> bool {
    version >= bound && version.major == bound.major
}

fn same_minor(version: &Version, bound: &Version) -> bool {
    same_major(version, bound) && version.minor == bound.minor
}

impl Constraint {
    pub(crate) fn any() -> Constraint {
        Constraint { text: "*".into(), alternatives: vec![Vec::new()] }
    }

    pub(crate) fn parse(text: &str) -> Option<Constraint> {
        let comparison = |text: &str| {
            let (test, bound) = OPERATORS
                .iter()
                .find_map(|&(sign, test)| Some((test, text.trim().strip_prefix(sign)?)))?;
            Some((test, Version::parse(bound.trim()).ok()?))
        };
        let alternatives = text.split("||").map(|all| all.split(',').map(comparison).collect());
        Some(Constraint {
            text: text.trim().into(),
            alternatives: alternatives.collect::<Option<_>>()?,
        })
    }

    /// A pre-release only compares with a bound that is one too.
    pub(crate) fn allows(&self, version: &Version) -> bool {
        let holds = |(test, bound): &(Test, Version)| {
            version.pre.is_empty() == bound.pre.is_empty() && test(version, bound)
        };
        self.alternatives.iter().any(|all| all.iter().all(holds))
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(constraint: &str, allowed: &str) {
        let constraint = Constraint::parse(constraint).unwrap();
        let versions = "0.1.0 0.2.0 1.2.2 1.2.3 1.2.10 1.3.0 2.0.0-beta2 2.0.0".split(' ');
        let found: Vec<_> = versions.filter(|v| constraint.allows(&v.parse().unwrap())).collect();
        assert_eq!(found.join(" "), allowed);
    }

    #[test]
    fn operators() {
        check("1.2.3", "1.2.3");
        check("= 1.2.3", "1.2.3");
        check(">= 1.2.3, < 2.0.0", "1.2.3 1.2.10 1.3.0");
        check("~1.2.3", "1.2.3 1.2.10");
        check("~> 1.2.3", "1.2.3 1.2.10");
        check("^1.2.3", "1.2.3 1.2.10 1.3.0");
        check("^0.1.0", "0.1.0 0.2.0");
        check("<=0.1.0 || > 1.3.0", "0.1.0 2.0.0");
        check("> 2.0.0-beta1", "2.0.0-beta2");
    }

    #[test]
    fn nonsense_is_no_constraint() {
        for text in ["", "newest", ">= 1.a.0", ">= 1.0.0,"] {
            assert!(Constraint::parse(text).is_none(), "{text}");
        }
    }
}
