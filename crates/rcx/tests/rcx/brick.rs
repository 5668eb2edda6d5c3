//! Executables, made with the real tools.

use haldi_rcx::toolchain::{Error, Toolchain};
use itertools::Itertools;

use crate::{
    fixture::{Bench, EXAMPLES},
    random,
};

fn tools() -> Option<Toolchain> {
    let report = |error: &Error| {
        assert!(std::env::var_os("CI").is_none(), "{error}");
        eprintln!("skipped: {error}");
    };
    Toolchain::find().inspect_err(report).ok()
}

#[test]
fn the_examples_fit_and_the_sorter_is_no_larger_than_the_papers() {
    let (Some(tools), mut bench) = (tools(), Bench::new()) else { return };
    for name in EXAMPLES {
        let file = bench.example(name);
        let compiled = bench.compile(file);
        let executable = tools.build(&compiled.c(None)).unwrap();
        assert!(compiled.capacity.is_enough && executable.bytes.starts_with(b"brickOS\0"));
        let stack_in_header = u16::from_be_bytes([executable.bytes[18], executable.bytes[19]]);
        assert_eq!(usize::from(stack_in_header), executable.stack);
        assert!(name != "Sorter" || executable.bytes.len() <= 2986, "{}", executable.bytes.len());
    }
}

#[test]
fn random_programs_build() {
    let (Some(tools), mut bench) = (tools(), Bench::new()) else { return };
    for seed in random::seeds(4) {
        let file = bench.program(&random::robot(seed).0);
        match tools.build(&bench.compile(file).c(None)) {
            Ok(_) | Err(Error::TooLarge(_)) => {}
            Err(error) => panic!("seed {seed}: {error}"),
        }
    }
}

#[test]
fn a_program_that_is_too_large_is_refused() {
    let (Some(tools), mut bench) = (tools(), Bench::new()) else { return };
    for steps in [150, 300] {
        let step = |n| {
            let speeds = ["A", "B", "C"].map(|it| format!("Send (MotorSpeed Out_{it} (k * {n}))"));
            format!("p{n} k _ _ = [{}] |> Proc (p{} k)", speeds.join(", "), n % steps + 1)
        };
        let start =
            "sensors = [(In_1, LightSensor [OnChange id])]\ngo (m : _) _ = [] |> Proc (p1 m)";
        let file = bench.program(&format!("{start}\n{}", (1..=steps).map(step).join("\n")));
        let built = tools.build(&bench.compile(file).c(None)).map(|it| it.memory());
        assert!(matches!(built, Err(Error::TooLarge(_))), "{built:?}");
    }
}
