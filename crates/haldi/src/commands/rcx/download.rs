//! `haldi rcx download`

use std::{
    env,
    io::{self, Write},
    path::PathBuf,
};

use clap::value_parser;
use haldi_link::{LinkError, Lx, SLOTS, Tower, TowerKind};
use indicatif::{ProgressBar, ProgressStyle};

use crate::exit::{Exit, Failure, Outcome};

/// Where brickOS's own tools look for the port.
const PORT_VARIABLE: &str = "RCXTTY";

#[derive(clap::Args)]
pub(crate) struct Download {
    /// An .lx file, as `haldi rcx build` makes it
    file: PathBuf,
    /// The tower's port, such as /dev/ttyUSB0 or /dev/usb/legousbtower0 [default: $RCXTTY]
    #[arg(long)]
    port: Option<PathBuf>,
    /// serial or usb [default: serial if the port is a terminal]
    #[arg(long, value_name = "KIND")]
    tower: Option<TowerKind>,
    /// The brick's address, from 0 to 15
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = value_parser!(u8).range(0..=15))]
    brick: u8,
    /// The slot to replace, from 1 to 8
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u8).range(1..=SLOTS as i64))]
    slot: u8,
    /// Empty the other slots too
    #[arg(long)]
    clear: bool,
    /// Start the program afterwards
    #[arg(long)]
    run: bool,
}

impl Download {
    pub(crate) fn run(self) -> Outcome {
        let program = Lx::read(&self.file).map_err(|cause| {
            Failure::bad_input(format_args!("cannot download {}: {cause}", self.file.display()))
        })?;
        program.ensure_fit()?;
        let usual = || env::var_os(PORT_VARIABLE).filter(|it| !it.is_empty()).map(PathBuf::from);
        let port = self.port.or_else(usual).ok_or_else(|| {
            Failure::bad_input(format_args!(
                "name the tower's port with --port or in {PORT_VARIABLE}: /dev/ttyS0 or \
                 /dev/ttyUSB0 for a serial tower, /dev/usb/legousbtower0 for a USB tower"
            ))
        })?;
        let mut tower = Tower::open(&port, self.tower)?;
        tower.brick = self.brick;

        let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} bytes, {eta} left");
        let size = program.image_size();
        let bar = ProgressBar::new(size as u64).with_style(style.expect("the template is valid"));
        let download =
            haldi_link::Download { slot: self.slot - 1, clear: self.clear, run: self.run };
        let outcome =
            download.perform(&mut tower, &program, |bytes| bar.set_position(bytes as u64));
        bar.finish_and_clear();
        outcome?;
        let next = if self.run { ", and started it." } else { ". The Run button starts it." };
        writeln!(io::stdout(), "Downloaded {size} bytes to slot {}{next}", self.slot)?;
        Ok(Exit::Success)
    }
}

impl From<LinkError> for Failure {
    fn from(error: LinkError) -> Failure {
        let is_limit = matches!(error, LinkError::TooLarge(_) | LinkError::NoRoom(_));
        Failure::new(if is_limit { Exit::LimitReached } else { Exit::BadInput }, error)
    }
}
