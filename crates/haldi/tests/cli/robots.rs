//! `haldi rcx build`, and robots under `run` and `check`.

use expect_test::expect;

use crate::sandbox::{Sandbox, finish};

fn sandbox() -> Sandbox {
    Sandbox::new(
        "
        //- Echo.curry
        import Control.Embedded
        sensors = [(In_1, LightSensor [OverThresh 10 id])]
        go (n : _) _ = [Deq n, Send (MotorSpeed Out_A n)] |> Proc go
        //- Slow.curry
        import Control.Embedded
        go _ _ = [] |> wait 40000
        //- Plain.curry
        main = True
        //- Echo.sensors
        5 In_1 20
        ",
    )
}

#[test]
fn a_script_reads_alike_however_it_was_saved() {
    let sandbox = sandbox();
    let expected = sandbox.run(&["run", "Echo"]);
    expect![[r#"
             5 ms  In_1 20
             5 ms  MotorSpeed Out_A 20
             5 ms  end: all processes wait, and no reading is left
        exit 0
    "#]]
    .assert_eq(&expected.to_string());
    for script in ["\u{feff}# a\r\n5\tIn_1  20 -- b\r\n\r\n", "# a\r5 In_1 20\r", "5 In_1 20"] {
        sandbox.write("a \"b\".txt", script);
        assert_eq!(sandbox.run(&["run", "Echo", "--sensors", "a \"b\".txt"]), expected);
    }
}

#[test]
fn a_script_needs_a_file_and_a_robot() {
    let sandbox = sandbox();
    sandbox.check(
        &["run", "Echo", "--sensors", "none"],
        expect![[r#"
        ! error: cannot read none: No such file or directory (os error 2)
        exit 2
    "#]],
    );
    sandbox.check(
        &["run", "Plain", "--sensors", "Echo.sensors"],
        expect![[r#"
        ! error: only a robot's program has sensors, and it does not import `Control.Embedded`
        exit 2
    "#]],
    );
}

#[test]
fn what_the_brick_cannot_do_still_runs_on_the_machine() {
    let sandbox = sandbox();
    sandbox.check(
        &["run", "Slow"],
        expect![[r#"
         40000 ms  end: all processes have terminated
        exit 0
    "#]],
    );
    sandbox.check(&["check", "Slow"], expect![[r#"
        warning[missing-signature]: `go` has no signature
         --> Slow.curry:2:1
          |
        2 | go _ _ = [] |> wait 40000
          | ^^
          |
          = note: Its type is `go :: a -> b -> GuardedProc c d e`.

        warning[rcx-overflow]: cannot be compiled for the RCX: `40000` does not fit in 16 bits
         --> Slow.curry:2:21
          |
        2 | go _ _ = [] |> wait 40000
          |                     ^^^^^
          |
          = note: Numbers on the brick go from -32768 to 32767. For a longer time, wait several times.

        ! Checked 1 file: no errors, 2 warnings.
        exit 0
    "#]]);
    sandbox.check(&["rcx", "build", "Slow"], expect![[r#"
        ! error[rcx-overflow]: cannot be compiled for the RCX: `40000` does not fit in 16 bits
        !  --> Slow.curry:2:21
        !   |
        ! 2 | go _ _ = [] |> wait 40000
        !   |                     ^^^^^
        !   |
        !   = note: Numbers on the brick go from -32768 to 32767. For a longer time, wait several times.
        exit 1
    "#]]);
    sandbox.check(&["rcx", "build", "Plain"], expect![[r#"
        ! error[rcx-unsupported]: this is no program for the RCX: it does not import `Control.Embedded`
        !  --> Plain.curry:1:1
        !   |
        ! 1 | main = True
        !   | ^
        exit 1
    "#]]);
}

#[test]
fn only_c_can_be_had_without_the_tools() {
    let sandbox = sandbox();
    let build = |options: &[&str]| {
        let mut command = sandbox.command(&["rcx", "build", "Echo"]);
        finish(command.args(options).env("PATH", "").env("HALDI_BRICKOS_PREFIX", "none"), "")
    };
    expect![[r#"
        ! error: cannot find h8300-hms-gcc or h8300-hms-ld or brickOS. On Debian or Ubuntu, install them with:
        !
        !     sudo apt-get install gcc-h8300-hms binutils-h8300-hms brickos
        !
        exit 2
    "#]].assert_eq(&build(&[]).to_string());
    assert!(build(&["--emit", "c"]).stdout.contains("hr_node *hr_dispatch(hr_node *self) {"));
    expect![[r#"
        ! error: cannot write Echo.curry: that is the name of a source file
        exit 2
    "#]]
    .assert_eq(&build(&["--emit", "c", "-o", "Echo.curry"]).to_string());
}

#[test]
fn the_executable_is_written_beside_the_program() {
    let sandbox = sandbox();
    let built = sandbox.run(&["rcx", "build", "Echo"]);
    if built.stderr.contains("apt-get install") && std::env::var_os("CI").is_none() {
        return eprintln!("skipped: {}", built.stderr);
    }
    let start = format!("Wrote Echo.lx, {} bytes.\nOn the brick", sandbox.read("Echo.lx").len());
    assert!(built.stdout.starts_with(&start), "{built}");
}
