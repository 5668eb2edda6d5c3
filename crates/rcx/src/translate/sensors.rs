//! The code that samples the sensors and posts their messages, from `sensors`.

use std::rc::Rc;

use super::{
    Translator,
    value::{Node, Value, Word},
};
use crate::{
    catalog::Callee,
    debug_info::SensorKind,
    flow::Block,
    problem::Reason,
    shape::{Head, Scalar, Shape},
};

const MOST_TRIGGERS: usize = 100;

impl<'a> Translator<'a, '_> {
    pub(super) fn write_sensors(&mut self) {
        (self.output.sampling, _) = self.write_body(|this| {
            let [sensors, _] = this.robot()?;
            let mut at = Block::ENTRY;
            for pair in this.fixed_list(at, &sensors)? {
                let pair = this.fixed(at, &pair)?;
                let (port, sensor) =
                    (this.fixed(at, &pair.fields[0])?, this.fixed(at, &pair.fields[1])?);
                at = this.sample(at, this.catalog.tag(port.head) as usize, &sensor)?;
            }
            this.body.flow.leave(at, "return;".to_owned());
            Some(())
        });
    }

    fn sample(&mut self, mut at: Block, port: usize, sensor: &Node<'a>) -> Option<Block> {
        let (kind, reading) = match self.catalog.name(sensor.head).as_str() {
            "TouchSensor" => (SensorKind::Touch, "!!TOUCH"),
            "LightSensor" => (SensorKind::Light, "LIGHT"),
            "RotationSensor" => (SensorKind::Rotation, "ROTATION"),
            _ => (SensorKind::Temperature, "TEMPERATURE"),
        };
        if self.output.sensors[port].replace(kind).is_some() {
            return self.refuse(Reason::SharedPort(port + 1));
        }
        let (before, now) = (format!("hr_sensors[{port}]"), self.body.flow.variable("word"));
        self.push(at, format!("{now} = {reading}_{};", port + 1));
        let truths = [false, true].map(|it| self.truth(it).shape());
        let has_before =
            Value::Stored(Shape::join(&truths[0], &truths[1]), "hr_has_sampled".into());
        let number = |place: &str| Value::scalar(Scalar::Int, Word::Place(place.into()));

        for trigger in self.fixed_list(at, &sensor.fields[0])? {
            let arguments = vec![trigger, has_before.clone(), number(&before), number(&now)];
            let reaction =
                self.call(at, Callee::Function(self.entry.reaction), arguments, None, self.origin);
            let mut paths = Vec::new();
            for (at, reaction) in reaction {
                for (at, reaction) in self.each_case(at, &reaction) {
                    paths.extend(match reaction.fields.first() {
                        Some(message) => self.with_message(at, message, "hr_post"),
                        None => Some(at),
                    });
                }
            }
            at = self.body.flow.join(paths)?;
        }
        self.push(at, format!("{before} = {now};"));
        Some(at)
    }

    /// A value that the compiler can work out by itself.
    fn fixed(&mut self, at: Block, value: &Value<'a>) -> Option<Rc<Node<'a>>> {
        let problems = self.output.problems.len();
        match &self.each_case(at, value)[..] {
            [(end, node)] if *end == at && matches!(node.head, Head::Constructor(_)) => {
                self.look_at(node);
                Some(node.clone())
            }
            _ if self.output.problems.len() > problems => None,
            _ => self.refuse(Reason::UnknownSensors),
        }
    }

    fn fixed_list(&mut self, at: Block, list: &Value<'a>) -> Option<Vec<Value<'a>>> {
        let (mut elements, mut list) = (Vec::new(), self.fixed(at, list)?);
        while let [element, rest] = &list.fields[..] {
            if elements.len() == MOST_TRIGGERS {
                return self.refuse(Reason::UnknownSensors);
            }
            elements.push(element.clone());
            list = self.fixed(at, rest)?;
        }
        Some(elements)
    }
}
