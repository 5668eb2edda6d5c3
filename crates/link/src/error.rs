//! What can go wrong between the host and a brick. Each message says what to do.

use std::io;

use haldi_rcx::toolchain::FREE_MEMORY;

#[derive(Debug, thiserror::Error)]
pub enum LinkError {
    #[error(
        "there is no port {0}\n\
         Plug the tower in, and name its port: /dev/ttyS0 or /dev/ttyUSB0 for a serial tower, \
         /dev/usb/legousbtower0 for a USB tower, or the one that `haldi rcx sim` prints."
    )]
    MissingPort(String),
    #[error(
        "you have no permission to use the port {0}\n\
         Join the group that `ls -l` shows for it, as in `sudo usermod -aG dialout $USER`, and log \
         in again. A USB tower needs a udev rule for 0694:0001 that gives it to that group."
    )]
    Forbidden(String),
    #[error(
        "another program is using the port {0}\n\
         End the debugging session or the download that has it open."
    )]
    Busy(String),
    #[error(
        "{0} is neither a serial port nor a USB tower\n\
         Name a port such as /dev/ttyUSB0 or /dev/usb/legousbtower0."
    )]
    NoTower(String),
    #[error("cannot open the port {0}: {1}")]
    Unopenable(String, io::Error),
    #[error("the port {0} has gone: {1}\nPlug the tower in again.")]
    Gone(String, io::Error),
    #[error(
        "the tower on {0} is silent: it does not echo what is sent\n\
         Check its cable and its 9 V battery, and that this is its port."
    )]
    SilentTower(String),
    #[error(
        "no brick answers through the tower on {0}\n\
         Switch the brick on, and point its window at the tower from close by, out of bright light."
    )]
    SilentBrick(String),
    #[error(
        "the brick answers, but does not run brickOS\n\
         Install it with `firmdl3 --tty=PORT /usr/lib/brickos/brickOS.srec`."
    )]
    NoBrickOs,
    #[error(
        "the brick is running a program, and takes no download meanwhile\n\
         Press its Run button to stop the program."
    )]
    Running,
    #[error(
        "the program is too large: it needs {0} bytes, and a brick has {FREE_MEMORY}\n\
         Build it without `--debug`, or make it smaller. The brick was not changed."
    )]
    TooLarge(usize),
    #[error(
        "the program is too large for what the brick has free: it needs {0} bytes in one piece\n\
         Empty the brick's other slots, with `--clear`. The program's own slot is empty now."
    )]
    NoRoom(usize),
    #[error(
        "too many frames are lost between the tower on {0} and the brick\n\
         Move them closer together, and shade them from lamps and daylight."
    )]
    Noisy(String),
    #[error(
        "the brick answers, but runs no program that can be debugged\n\
         Build one with `haldi rcx build --debug`, and start it with `haldi rcx download --run`."
    )]
    NoExecutor,
    #[error(
        "the program on the brick speaks version {0} of the debugging protocol, and this Haldi \
         speaks another\nBuild it again with `haldi rcx build --debug`, and download it."
    )]
    OtherProtocol(u8),
    #[error(
        "the brick runs another program, or one built from other source: its build id is \
         {found:08x}, and this source has {expected:08x}\n\
         Build it again with `haldi rcx build --debug`, and download it."
    )]
    OtherBuild { found: u32, expected: u32 },
    #[error(
        "the program has left the debugger: it was started afresh, or View was pressed on the \
         brick\nAttach again."
    )]
    Detached,
    #[error(
        "the brick answers, but its program no longer does: it was stopped on the brick, or is \
         caught in an endless computation\nStart it again with the Run button, and attach again."
    )]
    Unresponsive,
    #[error(
        "the link is dead: the brick has stopped answering on {0}\n\
         If it is still on, it has stopped its motors and waits. Point it at the tower, and attach \
         again to go on."
    )]
    Dead(String),
    #[error("the brick sent what the debugging protocol does not allow\nAttach again.")]
    Garbled,
}
