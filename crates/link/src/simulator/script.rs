//! Sensor scripts, in the form that `Control.Embedded` reads on the machine.

use std::str::FromStr;

/// From now on, an input has this value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reading {
    /// Counted from 0.
    pub(crate) port: u8,
    pub(crate) value: i16,
}

impl Reading {
    pub(crate) fn parse(port: &str, value: &str) -> Result<Reading, String> {
        let port = (["In_1", "In_2", "In_3"].iter().position(|&it| it == port))
            .ok_or_else(|| format!("`{port}` is not In_1, In_2 or In_3"))?;
        let value = match value {
            "pressed" => 1,
            "released" => 0,
            _ => value.parse().map_err(|_| {
                format!("`{value}` is not `pressed`, `released` or a number from -32768 to 32767")
            })?,
        };
        Ok(Reading { port: port as u8, value })
    }
}

/// In the order of their times. `None` ends the run.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Script(Vec<(u32, Option<Reading>)>);

impl FromStr for Script {
    /// The line, and its mistake.
    type Err = (usize, String);

    fn from_str(text: &str) -> Result<Script, Self::Err> {
        let mut script = Script::default();
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        for (line, number) in text.split(['\n', '\r']).zip(1..) {
            let code = line.split('#').next().and_then(|it| it.split("--").next());
            let fields: Vec<&str> = code.unwrap_or_default().split_whitespace().collect();
            script.add(&fields).map_err(|mistake| (number, mistake))?;
        }
        Ok(script)
    }
}

impl Script {
    fn add(&mut self, fields: &[&str]) -> Result<(), String> {
        let (time, reading) = match *fields {
            [] => return Ok(()),
            [time, "end"] => (time, None),
            [time, port, value] => (time, Some(Reading::parse(port, value)?)),
            _ => return Err("expected `TIME PORT VALUE` or `TIME end`".to_owned()),
        };
        let time = time.parse().map_err(|_| format!("`{time}` is not a time in milliseconds"))?;
        match self.0.last() {
            Some((_, None)) => return Err("nothing may follow `end`".to_owned()),
            Some(&(latest, _)) if time < latest => {
                return Err(format!("the time goes back from {latest}"));
            }
            _ => self.0.push((time, reading)),
        }
        Ok(())
    }

    /// The elements of `script` in `brickos.c`.
    pub(super) fn to_c(&self) -> String {
        let element = |&(time, reading): &(u32, Option<Reading>)| match reading {
            Some(Reading { port, value }) => format!("{{{time}UL, {port}, {value}}},\n"),
            None => format!("{{{time}UL, -1, 0}},\n"),
        };
        self.0.iter().map(element).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_script_is_read_or_its_mistake_is_placed() {
        let script: Script = "\u{feff}0 In_2 -3 # dark\r5 In_1 pressed\r\n\n9 end".parse().unwrap();
        assert_eq!(script.to_c(), "{0UL, 1, -3},\n{5UL, 0, 1},\n{9UL, -1, 0},\n");
        let mistake = |text: &str| text.parse::<Script>().unwrap_err();
        assert_eq!(mistake("5 In_1 1\n4 end"), (2, "the time goes back from 5".to_owned()));
        assert_eq!(mistake("5 end\n6 end"), (2, "nothing may follow `end`".to_owned()));
        assert_eq!(mistake("1 In_4 0"), (1, "`In_4` is not In_1, In_2 or In_3".to_owned()));
    }
}
