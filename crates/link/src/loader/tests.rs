//! Downloads to the simulator's loader, through its air, in virtual time.

use std::{
    io,
    sync::{Arc, Mutex},
};

use super::*;
use crate::{
    TowerKind,
    lx::tests::file_with,
    port::Wire,
    simulator::{
        Faults,
        air::Air,
        slots::{FIRST_ADDRESS, Outcome, Slots},
    },
    tower::contains,
};

#[derive(Default, PartialEq)]
enum Condition {
    #[default]
    Idle,
    Running,
    /// It answers `run` after four seconds, when a serial tower is about to fall asleep.
    Stubborn,
    WithoutBrickOs,
    Off,
    Unplugged,
}

#[derive(Default)]
struct Brick {
    slots: Slots,
    condition: Condition,
    runs: usize,
}

struct Bench {
    air: Air,
    brick: Arc<Mutex<Brick>>,
    now: Duration,
    rom_reply: Vec<u8>,
}

impl Wire for Bench {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self.brick.lock().unwrap().condition {
            Condition::Unplugged => {}
            Condition::WithoutBrickOs if contains(bytes, &[0x55, 0xFF, 0, 0x10]) => {
                self.rom_reply = [bytes, &[0x55, 0xFF, 0, 0xEF, 0x10, 0xEF, 0x10]].concat();
            }
            _ => self.air.send_from_host(bytes, self.now),
        }
        Ok(())
    }

    fn receive(&mut self, heard: &mut Vec<u8>, patience: Duration) -> io::Result<()> {
        heard.append(&mut self.rom_reply);
        self.now = self.air.next_arrival().unwrap_or(Duration::MAX).min(self.now + patience);
        let (arrivals, mut brick) = (self.air.arrivals(self.now), self.brick.lock().unwrap());
        heard.extend(arrivals.at_host);
        let is_deaf = matches!(brick.condition, Condition::Off | Condition::WithoutBrickOs);
        for packet in arrivals.at_brick.iter().filter(|it| !is_deaf && it.to == Address(0)) {
            let is_running = brick.condition == Condition::Running;
            if let Some((payload, outcome)) = brick.slots.obey(&packet.payload, is_running) {
                let is_run = matches!(outcome, Outcome::Run(_));
                brick.runs += usize::from(is_run);
                let delay = if is_run && brick.condition == Condition::Stubborn { 4990 } else { 0 };
                let reply = Packet { to: packet.from, from: packet.to, payload };
                self.air.send_from_brick(&reply, self.now + Duration::from_millis(delay));
            }
        }
        Ok(())
    }

    fn now(&self) -> Duration {
        self.now
    }
}

fn bench(kind: TowerKind, faults: Faults, condition: Condition) -> (Tower, Arc<Mutex<Brick>>) {
    let brick = Arc::new(Mutex::new(Brick { condition, ..Brick::default() }));
    let (air, now) = (Air::new(kind, faults), Duration::ZERO);
    let wire = Bench { air, brick: brick.clone(), now, rom_reply: Vec::new() };
    (Tower::new(Box::new(wire), kind, "PORT".to_owned()), brick)
}

/// Its text is full of what looks like the loader's acknowledgement.
fn program(size: usize) -> Lx {
    let text = [0xF1, 0x03, 0x80, 0x00, 0x00, 0x73, 0x2A].into_iter().cycle().take(size);
    Lx::parse(&file_with(&text.collect::<Vec<_>>())).unwrap()
}

fn failure(tower: &mut Tower, download: Download, size: usize) -> String {
    let error = download.perform(tower, &program(size), drop).unwrap_err();
    error.to_string().lines().next().unwrap().to_owned()
}

#[test]
fn a_program_arrives_whole_though_frames_are_lost() {
    let program = program(1200);
    for seed in 0..60 {
        let kind = if seed % 2 == 0 { TowerKind::Serial } else { TowerKind::Usb };
        let (mut tower, brick) =
            bench(kind, Faults { drop: 0.05, damage: 0.05, seed }, Condition::Idle);
        let download = Download { slot: 2, ..Download::default() };
        download.perform(&mut tower, &program, drop).unwrap();
        let expected = program.relocated(FIRST_ADDRESS as u16);
        assert_eq!(brick.lock().unwrap().slots.program(2), Some(&expected[..]), "seed {seed}");
    }
}

#[test]
fn the_tower_is_kept_awake_for_a_late_reply() {
    let (mut tower, brick) = bench(TowerKind::Serial, Faults::default(), Condition::Stubborn);
    let mut progress = Vec::new();
    let download = Download { run: true, ..Download::default() };
    download.perform(&mut tower, &program(500), |bytes| progress.push(bytes)).unwrap();
    assert_eq!((progress, brick.lock().unwrap().runs), (vec![0, 248, 496, 502], 1));
}

#[test]
fn each_silence_is_told_from_the_others() {
    for (condition, message) in [
        (Condition::Unplugged, "the tower on PORT is silent: it does not echo what is sent"),
        (Condition::Off, "no brick answers through the tower on PORT"),
        (Condition::WithoutBrickOs, "the brick answers, but does not run brickOS"),
        (Condition::Running, "the brick is running a program, and takes no download meanwhile"),
    ] {
        let (mut tower, _) = bench(TowerKind::Serial, Faults::default(), condition);
        assert_eq!(failure(&mut tower, Download::default(), 10), message);
        assert!(tower.now() < Duration::from_secs(8));
    }
}

#[test]
fn a_full_brick_can_be_cleared() {
    let (mut tower, brick) = bench(TowerKind::Usb, Faults::default(), Condition::Idle);
    let second = Download { slot: 1, ..Download::default() };
    Download::default().perform(&mut tower, &program(8000), drop).unwrap();
    assert_eq!(
        failure(&mut tower, second, 14_000),
        "the program is too large: it needs 15038 bytes, and a brick has 14608"
    );
    assert_eq!(
        failure(&mut tower, second, 8000),
        "the program is too large for what the brick has free: it needs 8014 bytes in one piece"
    );
    assert!(brick.lock().unwrap().slots.program(0).is_some());
    Download { clear: true, ..second }.perform(&mut tower, &program(8000), drop).unwrap();
    assert!(brick.lock().unwrap().slots.program(0).is_none());
}
