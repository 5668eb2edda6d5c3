//! Debian packages for the tests that need programs from the system.

use std::{process::Command, sync::Once};

use anyhow::Result;

use crate::{
    shell::{command, run, succeeds},
    test::Step,
};

/// Installs those of the packages that are missing. That takes Debian's tools, and root or `sudo`
/// without a password: otherwise the result is the step that was skipped, which tests `what`.
pub(crate) fn install(what: &'static str, packages: &[&str]) -> Result<Step> {
    let missing: Vec<&str> = packages.iter().copied().filter(|it| !is_installed(it)).collect();
    if missing.is_empty() {
        return Ok(Step::Passed);
    }
    if !succeeds(apt_get().arg("--version")) {
        let remedy = format!("sudo apt-get install {}", missing.join(" "));
        return Ok(Step::Skipped { what, remedy: remedy.leak() });
    }
    update_package_lists();
    run(apt_get().args(["install", "--yes", "--quiet", "--no-install-recommends"]).args(missing))?;
    Ok(Step::Passed)
}

fn is_installed(package: &str) -> bool {
    let query = command("dpkg-query").args(["--show", "--showformat=${Status}", package]).output();
    query.is_ok_and(|output| output.stdout.ends_with(b"ok installed"))
}

/// One unreachable source fails the update, though the others may well have the packages.
fn update_package_lists() {
    static UPDATE: Once = Once::new();
    UPDATE.call_once(|| {
        if let Err(error) = run(apt_get().args(["update", "--quiet"])) {
            eprintln!("warning: {error}");
        }
    });
}

/// `apt-get` as root, asking no questions.
fn apt_get() -> Command {
    let is_root = command("id").arg("-u").output().is_ok_and(|output| output.stdout == b"0\n");
    let mut apt_get = command(if is_root { "env" } else { "sudo" });
    if !is_root {
        apt_get.args(["--non-interactive", "env"]);
    }
    apt_get.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-o", "DPkg::Lock::Timeout=300"]);
    apt_get
}
