//! The brick of a robot that `Control.Embedded` simulates. It is a term on the simulation's stack,
//! and so goes back in time with all the rest.

use haldi_core::Program;
use haldi_machine::{Node, Term};
use serde::Serialize;

use crate::{Debugger, scene::Scene, variables::spine};

const SIMULATION: &str = "Control.Embedded.Simulation";

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct RobotState {
    /// In milliseconds since the program started.
    pub time: i64,
    pub motors: Vec<Motor>,
    pub sensors: Vec<Sensor>,
    /// Nothing before the first `Set`.
    pub state: Option<String>,
    pub mailbox: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Motor {
    pub port: String,
    pub direction: String,
    pub speed: i64,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Sensor {
    pub port: String,
    /// `touch`, `light`, `rotation` or `temperature`.
    pub kind: String,
    pub value: i64,
}

impl RobotState {
    /// Names and values, as a list of variables shows them.
    pub fn rows(&self) -> Vec<(String, String)> {
        let own = [
            ("time", format!("{} ms", self.time)),
            ("state", self.state.clone().unwrap_or_else(|| "<not set>".to_owned())),
            ("mailbox", format!("[{}]", self.mailbox.join(","))),
        ];
        let sensor = |it: &Sensor| (it.port.clone(), format!("{} ({})", it.value, it.kind));
        let motor = |it: &Motor| (it.port.clone(), format!("{} at {}", it.direction, it.speed));
        (own.into_iter().map(|(name, value)| (name.to_owned(), value)))
            .chain(self.sensors.iter().map(sensor))
            .chain(self.motors.iter().map(motor))
            .collect()
    }
}

impl Debugger {
    /// Nothing unless a robot's processes or sensors are being evaluated.
    pub fn robot(&self) -> Option<RobotState> {
        let scene = self.timeline.scene();
        let is_simulation = |id| self.subject().program.function(id).name.module == SIMULATION;
        (scene.frames.iter().filter(|frame| frame.function().is_some_and(is_simulation)))
            .flat_map(|frame| scene.variables(frame))
            .filter(|(variable, _)| variable.name.as_deref() == Some("brick"))
            .find_map(|(_, brick)| scene.robot(brick))
    }
}

impl Scene<'_> {
    fn robot(&self, brick: Node) -> Option<RobotState> {
        let [time, motors, sensors, mailbox, state] = self.fields(brick)?;
        let number = |node| self.print(node).parse().ok();
        let triples = |list| {
            let triple = |node| {
                let [port, word, value] = self.fields(node)?;
                Some((self.print(port), self.print(word), number(value)?))
            };
            spine(self.machine, list).0.into_iter().map(triple).collect::<Option<Vec<_>>>()
        };
        let motor = |(port, direction, speed)| Motor { port, direction, speed };
        let sensor =
            |(port, kind, value): (_, String, _)| Sensor { port, kind: kind.to_lowercase(), value };
        Some(RobotState {
            time: number(time)?,
            motors: triples(motors)?.into_iter().map(motor).collect(),
            sensors: triples(sensors)?.into_iter().map(sensor).collect(),
            state: self.fields(state).map(|[value]| self.print(value)),
            mailbox: spine(self.machine, mailbox).0.into_iter().map(|it| self.print(it)).collect(),
        })
    }

    fn fields<const N: usize>(&self, node: Node) -> Option<[Node; N]> {
        match self.machine.term(self.machine.resolve(node)) {
            Term::Constructor(_, fields) => fields.try_into().ok(),
            _ => None,
        }
    }
}
