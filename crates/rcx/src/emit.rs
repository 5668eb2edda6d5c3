//! The whole C file: types, the runtime, and the program's code.

use std::{fmt::Write, sync::Arc};

use itertools::Itertools;

use crate::{
    DebugInfo,
    capacity::{Capacity, capacity},
    catalog::Catalog,
    debug_info::SensorKind,
    describe,
    structs::{identifier, layout},
    translate::{Knowledge, Output, SiteKind},
};

const PRELUDE: &str = include_str!("../runtime/prelude.h");
const RUNTIME: &str = include_str!("../runtime/runtime.c");
const ARITHMETIC: &str = include_str!("../runtime/arithmetic.c");

/// The words of a node before its arguments, in a build for debugging.
const NODE_HEADER_WORDS: usize = 3;

#[derive(Debug, Clone)]
pub struct Compiled {
    pub debug_info: DebugInfo,
    pub capacity: Capacity,
    code: String,
}

impl Compiled {
    /// One translation unit. A debugger's stub goes at its end, and turns the hooks on.
    pub fn c(&self, stub: Option<&str>) -> String {
        let mut text = "/* Made by Haldi from Embedded Curry, for brickOS. */\n\n".to_owned();
        if stub.is_some() {
            let id = self.debug_info.build_id;
            let _ = writeln!(text, "#define HALDI_DEBUG 1\n#define HR_BUILD_ID {id:#010x}UL\n");
        }
        text + &self.code + stub.unwrap_or_default()
    }
}

/// `sources` are the texts that the program was made from.
pub(crate) fn emit(
    catalog: &Catalog<'_>,
    mut output: Output,
    knowledge: &Knowledge,
    sources: &[Arc<str>],
) -> Compiled {
    let capacity = capacity(&output.sites.iter().map(|site| &site.growth).collect_vec());
    let sites = describe::sites(catalog, &output);
    let names = sites.iter().map(|site| identifier(&site.process)).collect_vec();
    let types = types(catalog, &mut output, knowledge, capacity);
    let code = [PRELUDE, &types, RUNTIME, ARITHMETIC, &functions(&output, &names)].join("\n");

    // A checkout with other line ends is the same program.
    let mut checksum = crc32fast::Hasher::new();
    let lines = sources.iter().flat_map(|text| text.lines()).chain(code.lines());
    lines.for_each(|line| [line, "\n"].iter().for_each(|it| checksum.update(it.as_bytes())));
    let argument_words = output.sites.iter().map(|site| site.shape.words()).fold(1, usize::max);
    let debug_info = DebugInfo {
        build_id: checksum.finalize(),
        state: layout(catalog, &knowledge.state),
        message: layout(catalog, &knowledge.message),
        sensors: output.sensors,
        rules: describe::rules(catalog, &output, &sites),
        sites,
        nodes: capacity.nodes,
        node_words: NODE_HEADER_WORDS + argument_words,
    };
    Compiled { debug_info, capacity, code }
}

fn types(
    catalog: &Catalog<'_>,
    output: &mut Output,
    knowledge: &Knowledge,
    capacity: Capacity,
) -> String {
    let Output { structs, sites, .. } = output;
    let mut own = String::new();
    let _ = writeln!(own, "typedef {} hr_state_t;", structs.name(catalog, &knowledge.state));
    let _ = writeln!(own, "typedef {} hr_message_t;", structs.name(catalog, &knowledge.message));
    own += "typedef union {\n  uword deadline;\n";
    for (number, site) in sites.iter().enumerate().filter(|(_, site)| site.shape.words() > 0) {
        let _ = writeln!(own, "  {} site{number};", structs.name(catalog, &site.shape));
    }
    own += "} hr_arguments_t;\n\n";
    let has_choice = u8::from(sites.iter().any(|site| site.growth.has_choice()));
    let _ =
        writeln!(own, "#define HR_NODES {}\n#define HR_HAS_CHOICE {has_choice}", capacity.nodes);
    format!("/* The program's data. */\n\n{}{own}", structs.text(catalog))
}

fn functions(output: &Output, names: &[String]) -> String {
    let mut text = "/* The program's code. */\n".to_owned();
    for function in output.functions.values() {
        let _ = writeln!(text, "{};", function.heading);
    }
    let mut define = |heading: &str, body: &str| {
        let _ = write!(text, "\n{heading} {{\n{body}}}\n");
    };
    for function in output.functions.values() {
        define(&function.heading, &format!("  HR_ENTER();\n{}", function.body));
    }
    let mut cases = Vec::new();
    for (number, site) in output.sites.iter().enumerate() {
        let role = match site.kind {
            SiteKind::Call => "call",
            SiteKind::Rest => "rest",
            SiteKind::Wait => continue,
        };
        let name = format!("{role}{number}_{}", names[number]);
        define(&format!("HR_SITE hr_node *{name}(hr_node *self)"), &site.body);
        cases.push(format!("  case {number}: return {name}(self);\n"));
    }
    let dispatch = format!("  switch (self->site) {{\n  default:\n{}  }}\n", cases.concat());
    define("static hr_node *hr_dispatch(hr_node *self)", &dispatch);
    define("static hr_node *hr_boot(void)", &output.boot);
    let connections =
        (1..).zip(output.sensors).filter_map(|(port, kind)| Some(connection(port, kind?)));
    define("static void hr_connect_sensors(void)", &connections.collect::<String>());
    define("static void hr_sample_sensors(void)", &output.sampling);
    text
}

/// Light and rotation sensors need power from the brick.
fn connection(port: usize, kind: SensorKind) -> String {
    let sensor = format!("&SENSOR_{port}");
    match kind {
        SensorKind::Touch | SensorKind::Temperature => format!("  ds_passive({sensor});\n"),
        SensorKind::Light => format!("  ds_active({sensor});\n"),
        SensorKind::Rotation => format!(
            "  ds_active({sensor});\n  ds_rotation_set({sensor}, 0);\n  ds_rotation_on({sensor});\n"
        ),
    }
}
