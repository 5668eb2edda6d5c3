//! Curry expressions about a robot. They run on the host's machine, with the brick's values bound.

use haldi_debugger::{Debugger, Launch};
use haldi_rcx::layout::Value;
use itertools::Itertools;

use super::{
    Session, Variable,
    inspection::{constant, list, tuple},
};

impl Session {
    /// The expression sees the variables of a frame, which by default is that of the step, and
    /// `state`, `mailbox`, `motors` and `readings`.
    pub fn evaluate(&mut self, frame: Option<usize>, expression: &str) -> Result<String, String> {
        let expression = expression.trim();
        let frame = frame.or(self.stepping_node().map(|node| node.index));
        let by_port = |name: &str, ports: Vec<Variable>| {
            let pairs = ports.into_iter().map(|it| tuple(vec![constant(&it.name), it.value]));
            Variable { name: name.to_owned(), value: list(pairs.collect()) }
        };
        let ports = [by_port("motors", self.motors()), by_port("readings", self.sensors())];
        let known =
            frame.into_iter().flat_map(|it| self.locals(it)).chain(self.shared()).chain(ports);
        let is_letter = |it: char| it.is_alphanumeric() || it == '_' || it == '\'';
        let words = expression.split(|it| !is_letter(it)).collect_vec();
        let mentioned = known.filter(|it| words.contains(&it.name.as_str()));
        let text = match &mentioned.unique_by(|it| it.name.clone()).collect_vec()[..] {
            [] => expression.to_owned(),
            [only] if only.name == expression => return Ok(only.value.to_string()),
            all => {
                let bindings = all.iter().map(|it| format!("{} = {}", it.name, source(&it.value)));
                format!("let {{ {} }} in {expression}", bindings.format("; "))
            }
        };
        let evaluator = match &mut self.evaluator {
            Some(evaluator) => evaluator,
            none => none.insert(Debugger::launch(self.robot.subject.clone(), Launch::default())?),
        };
        evaluator.evaluate(0, &text)
    }
}

/// What the brick has not computed has no value here either.
fn source(value: &Value) -> String {
    value.to_string().replace(&Value::Undefined.to_string(), "Prelude.failed")
}
