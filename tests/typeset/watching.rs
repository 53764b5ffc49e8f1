//! `--watch`, as a process beside which files change.

use std::fs::{create_dir_all, remove_dir_all, write};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::command_line::command;
use crate::*;

struct Watch {
    child: Child,
    lines: Receiver<String>,
}

impl Watch {
    fn start(command: &mut Command) -> Watch {
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (sender, lines) = channel();
        let errors = BufReader::new(child.stderr.take().unwrap());
        std::thread::spawn(move || errors.lines().try_for_each(|line| sender.send(line.unwrap())));
        Watch { child, lines }
    }

    /// Waits for a build that says this, and for its end. Returns what came before it.
    #[track_caller]
    fn until(&self, words: &str) -> String {
        let next = || self.lines.recv_timeout(Duration::from_secs(60)).expect(words);
        let before: String = std::iter::repeat_with(next).take_while(|line| !line.contains(words)).collect();
        while !next().contains("watching") {}
        before
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn it_survives_an_error_and_sees_a_change_of_style() {
    let folder = folder(&[("a.cho", b"[C]a"), ("s.toml", b"lyrics.size = 'huge'")]);
    let watch = Watch::start(&mut command(folder.path(), "a.cho --style s.toml --watch"));
    watch.until("nothing was written");
    write(folder.path().join("s.toml"), "lyrics.size = 14").unwrap();
    watch.until("a.pdf: 1 song");
}

#[test]
fn it_follows_a_folder_that_is_removed_and_made_again() {
    let folder = folder(&[("all/songs/a.cho", b"[C]a")]);
    let songs = folder.path().join("all/songs");
    let watch = Watch::start(&mut command(folder.path(), "all/songs --watch"));
    watch.until("1 song");
    remove_dir_all(folder.path().join("all")).unwrap();
    watch.until("no such file");
    create_dir_all(&songs).unwrap();
    write(songs.join("a.cho"), "[C]a").unwrap();
    watch.until("1 song");
    write(songs.join("b.cho"), "[C]b").unwrap();
    watch.until("2 songs");
}

#[test]
fn it_passes_over_hidden_folders() {
    let folder = folder(&[("songs/a.cho", b"[C]a"), ("songs/.git/HEAD", b"main")]);
    let watch = Watch::start(&mut command(folder.path(), "songs --watch"));
    watch.until("1 song");
    write(folder.path().join("songs/.git/HEAD"), "other").unwrap();
    std::thread::sleep(Duration::from_millis(300));
    write(folder.path().join("b"), "[C]b").unwrap();
    std::fs::rename(folder.path().join("b"), folder.path().join("songs/b.cho")).unwrap();
    assert_eq!(watch.until("2 songs"), "");
}

#[cfg(unix)]
#[test]
fn it_outlives_its_terminal_under_nohup() {
    let folder = folder(&[("songs/a.cho", b"[C]a")]);
    let arguments = [env!("CARGO_BIN_EXE_broadside"), "songs", "--watch"];
    let watch = Watch::start(Command::new("nohup").args(arguments).current_dir(folder.path()));
    watch.until("1 song");
    crate::command_line::signal(&watch.child, "HUP");
    write(folder.path().join("songs/b.cho"), "[C]b").unwrap();
    watch.until("2 songs");
}

#[test]
fn each_rebuild_gives_the_bytes_of_a_fresh_one() {
    let folder = folder(&[("songs/a.cho", b"[C]abc"), ("songs/b.cho", b"[C]bca")]);
    let watch = Watch::start(&mut command(folder.path(), "songs --watch"));
    watch.until("2 songs");
    // The same letters, new ones, and a page more.
    for text in ["[C]cab", "[C]Zebra", "[C]Zebra\n{np}\nabc"] {
        write(folder.path().join("new"), text).unwrap();
        std::fs::rename(folder.path().join("new"), folder.path().join("songs/a.cho")).unwrap();
        watch.until("2 songs");
        let fresh = command(folder.path(), "songs -o -").output().unwrap().stdout;
        assert!(std::fs::read(folder.path().join("songs.pdf")).unwrap() == fresh, "{text}");
    }
}
