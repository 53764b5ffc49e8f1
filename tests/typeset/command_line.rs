use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::*;

pub fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_broadside"));
    command.current_dir(folder).args(arguments.split_whitespace()).env_remove("CLICOLOR_FORCE");
    command
}

/// The exit code, standard output and standard error.
fn run(folder: &tempfile::TempDir, arguments: &str) -> (i32, Vec<u8>, String) {
    let output = command(folder.path(), arguments).output().unwrap();
    (output.status.code().unwrap(), output.stdout, String::from_utf8(output.stderr).unwrap())
}

#[cfg(unix)]
pub fn signal(child: &std::process::Child, name: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap().success());
}

fn names(folder: &tempfile::TempDir) -> Vec<String> {
    let mut names: Vec<_> = std::fs::read_dir(folder.path())
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn the_output_is_named_after_the_input_and_one_line_sums_up() {
    let folder = folder(&[("in/a.b.cho", b"[C]a")]);
    assert_eq!(run(&folder, "in/a.b.cho"), (0, vec![], "a.b.pdf: 1 song, 1 page, 0 warnings\n".into()));
    assert_eq!(run(&folder, "in --quiet --transpose -2").2, "");
    assert_eq!(names(&folder), ["a.b.pdf", "in", "in.pdf"]);
}

#[test]
fn exit_codes_and_an_earlier_pdf_that_survives() {
    let folder = folder(&[
        ("slip.cho", b"{soc}\n[C]a"),
        ("bad.xml", b"<song>"),
        ("out.pdf", b"earlier"),
        ("notes.pdf", b"[C]a"),
    ]);
    for (arguments, code) in [
        ("slip.cho bad.xml -o out.pdf", 1),
        ("slip.cho --strict -o out.pdf", 1),
        ("slip.cho -o nowhere/out.pdf", 1),
        ("notes.pdf", 1),
        ("check bad.xml", 1),
        ("check slip.cho", 0),
        ("", 2),
        ("slip.cho --frobnicate", 2),
        ("slip.cho --paper huge", 2),
        ("slip.cho -o slip.cho", 2),
    ] {
        assert_eq!(run(&folder, arguments).0, code, "{arguments}");
    }
    assert_eq!(names(&folder), ["bad.xml", "notes.pdf", "out.pdf", "slip.cho"]);
    assert_eq!(
        [
            std::fs::read(folder.path().join("out.pdf")).unwrap(),
            std::fs::read(folder.path().join("notes.pdf")).unwrap()
        ],
        [&b"earlier"[..], b"[C]a"]
    );
    assert_eq!(run(&folder, "slip.cho bad.xml --keep-going -o out.pdf").0, 0);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_earlier_pdf_and_no_litter() {
    let folder = folder(&[("a.cho", b"[C]a"), ("a.pdf", b"earlier")]);
    let limited = Command::new("sh")
        .args(["-c", "ulimit -f 2; exec \"$0\" a.cho", env!("CARGO_BIN_EXE_broadside")])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert_eq!((limited.status.code(), names(&folder)), (Some(1), vec!["a.cho".into(), "a.pdf".into()]));
    assert_eq!(std::fs::read(folder.path().join("a.pdf")).unwrap(), b"earlier");
}

#[cfg(target_os = "linux")]
fn run_within(folder: &tempfile::TempDir, megabytes: u32, arguments: &str) -> (Option<i32>, String) {
    let script = format!("ulimit -v {}; exec \"$0\" {arguments} --jobs 2", megabytes << 10);
    let output =
        Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_broadside")]).current_dir(folder).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[cfg(target_os = "linux")]
#[test]
fn a_book_too_large_for_the_memory_is_refused_and_one_that_fits_is_not() {
    let tunes = "X:1\nK:C\nC|\n\n".repeat(1000);
    let book = format!("songs = [{}]", "'a.abc',".repeat(50_000));
    let folder = folder(&[("a.abc", tunes.as_bytes()), ("book.toml", book.as_bytes())]);
    let (status, said) = run_within(&folder, 780, "book.toml");
    assert!(status == Some(1) && said.contains("MB of memory") && said.contains("print it in parts"), "{said}");
    let (status, said) = run_within(&folder, 780, "a.abc");
    assert!(status == Some(0) && said.starts_with("a.pdf: 1000 songs"), "{said}");
    assert_eq!(run_within(&folder, 780, "missing.abc").0, Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_runs_out_unforeseen_ends_in_the_same_refusal() {
    let folder = folder(&[("a.cho", b"la")]);
    // The page has 35 million pixels.
    let (status, said) = run_within(&folder, 200, "a.cho -o a.png --set print.resolution=600");
    assert!(status == Some(1) && said.starts_with("error") && said.contains("the 200 MB of memory"), "{said}");
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_memory_limit_a_signal_still_ends_all_the_work() {
    use std::io::BufRead;
    use std::os::unix::process::ExitStatusExt;
    let folder = folder(&[("a.cho", b"la")]);
    let script = ["-c", "ulimit -v 4000000; exec \"$0\" a.cho --watch --jobs 2", env!("CARGO_BIN_EXE_broadside")];
    let mut watch = Command::new("sh")
        .args(script)
        .current_dir(&folder)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut said = std::io::BufReader::new(watch.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(said.any(|line| line.starts_with("watching")));
    Command::new("sh").args(["-c", &format!("kill {}", watch.id())]).status().unwrap();
    assert_eq!(watch.wait().unwrap().signal(), Some(15));
    // The pipe ends only when no process holds it.
    assert!(watch.wait_with_output().unwrap().stdout.is_empty());
}

#[test]
fn repeats_are_summed_up_but_check_lists_them_all() {
    let folder = folder(&[("a.abc", b"X:1\nK:C\n!one!C|\n!two!C|\n!three!C|")]);
    let summed = run(&folder, "a.abc").2;
    assert!(
        summed.contains("(and 2 more like it)") && summed.ends_with("3 warnings\n") && !summed.contains('\x1b'),
        "{summed}"
    );
    let listed: serde_json::Value = serde_json::from_slice(&run(&folder, "check a.abc --json").1).unwrap();
    assert_eq!(
        (listed.as_array().unwrap().len(), &listed[2]["line"], &listed[2]["severity"]),
        (3, &5.into(), &"warning".into())
    );
}

#[test]
fn pipes_work_and_the_number_of_jobs_changes_no_byte() {
    let through = |arguments: &str| {
        let mut child =
            command(Path::new("."), arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(b"X:1\nT:Piped\nK:C\nCDE|").unwrap();
        child.wait_with_output().unwrap().stdout
    };
    let alone = through("- examples -q -o - --jobs 1");
    assert!(Printed::read(&alone).pages[0].has("Piped") && alone == through("- examples -q -o - --jobs 3"));
}

#[test]
fn pictures_and_the_page_list() {
    let folder = folder(&[("a.cho", b"{t: =SUM(A1), \"x\"}\n{key: Bb}\n[Bb]a\n{np}\nb")]);
    assert_eq!(run(&folder, "a.cho --title Book -o p.png --page-list l.csv --set print.resolution=72").0, 0);
    assert_eq!(
        std::fs::read_to_string(folder.path().join("l.csv")).unwrap(),
        "title,first_page,last_page,number,key\n\"'=SUM(A1), \"\"x\"\"\",3,4,1,Bb\n"
    );
    assert_eq!(image::image_dimensions(folder.path().join("p-3.png")).unwrap(), (596, 842));
}

#[test]
fn a_png_shows_what_the_pdf_does() {
    let folder = folder(&[("a.abc", b"X:1\nT:Tune\nK:D\n\"D\"(DF) A2- A2 (3Bcd |]\nw: la la la")]);
    assert_eq!(run(&folder, "a.abc --paper 90x60 --set page.margin=5mm -o a.png --set print.resolution=288").0, 0);
    let pdf = pictures::render(&run(&folder, "a.abc --paper 90x60 --set page.margin=5mm -o -").1, 4.0);
    let png = image::open(folder.path().join("a.png")).unwrap().into_rgb8();
    let inked = pdf.enumerate_pixels().filter(|(x, y, pixel)| pixel[1] < 128 || png.get_pixel(*x, *y)[1] < 128);
    let differences: Vec<u8> = inked.map(|(x, y, pixel)| pixel[1].abs_diff(png.get_pixel(x, y)[1])).collect();
    // Two renderers shade edges differently, but hardly any ink of one is paper in the other.
    let far_apart = differences.iter().filter(|difference| **difference > 128).count();
    assert!(differences.len() > 2000 && far_apart * 200 < differences.len(), "{far_apart} of {}", differences.len());
}

#[test]
fn init_writes_a_book_that_prints_with_all_its_editions() {
    let folder = folder(&[("a \"b\".cho", b"[C]a"), ("README.txt", b"words")]);
    assert_eq!([run(&folder, "init").0, run(&folder, "init").0], [0, 1]);
    let path = folder.path().join("book.toml");
    std::fs::write(
        &path,
        std::fs::read_to_string(&path).unwrap().replace("# [edition.words]\n# ", "[edition.words]\n"),
    )
    .unwrap();
    assert_eq!(run(&folder, "book.toml --strict").0, 0);
    assert_eq!(names(&folder)[2..], ["book-words.pdf", "book.pdf", "book.toml"]);
}

#[test]
fn printed_stylesheets_can_be_used_and_completions_know_the_flags() {
    let folder = folder(&[("a.cho", b"[C]a")]);
    assert_eq!(String::from_utf8(run(&folder, "styles").1).unwrap().lines().count(), 7);
    for name in ["default", "gig"] {
        std::fs::write(folder.path().join("own.toml"), run(&folder, &format!("styles {name}")).1).unwrap();
        assert!(run(&folder, "a.cho -o - --style own.toml").1 == run(&folder, &format!("a.cho -o - --style {name}")).1);
    }
    assert!(String::from_utf8(run(&folder, "completions bash").1).unwrap().contains("--two-sided"));
}

#[test]
fn a_message_shows_its_line_with_the_fault_underlined_and_its_code() {
    let folder = folder(&[("a.abc", "X:1\nK:C\n\"^déjà\"C !trll!D|".as_bytes())]);
    let shown = run(&folder, "a.abc").2;
    let lines: Vec<&str> = shown.lines().collect();
    assert!(lines[0].starts_with("a.abc:3:10: warning: ") && lines[0].ends_with(" [unknown-decoration]"), "{shown}");
    assert_eq!(lines[2..5], ["3 | \"^déjà\"C !trll!D|", "  |          ^^^^^^", "  help: did you mean `trill`?"]);
    let listed: serde_json::Value = serde_json::from_slice(&run(&folder, "check a.abc --json").1).unwrap();
    assert_eq!(listed[0]["code"], "unknown-decoration");
    assert_eq!(listed[0]["span"], serde_json::json!({"start": 10, "end": 16}));
}

#[test]
fn svg_pages_are_whole_in_themselves_and_other_pictures_are_refused() {
    let folder = folder(&[("a.cho", b"[C]a\n{np}\n{image: r.png}"), ("r.png", &picture(image::ImageFormat::Png))]);
    assert_eq!(
        ["a.cho -o p.jpg", "a.cho -o p.SVG", "a.cho -o p.tmp"].map(|arguments| run(&folder, arguments).0),
        [2, 0, 0]
    );
    assert_eq!(names(&folder), ["a.cho", "p-1.SVG", "p-2.SVG", "p.tmp", "r.png"]);
    let svg = std::fs::read_to_string(folder.path().join("p-2.SVG")).unwrap();
    let targets: Vec<&str> = svg.split("href=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    let (glyphs, others): (Vec<&str>, Vec<&str>) = targets.iter().partition(|target| target.starts_with('#'));
    assert!(!glyphs.is_empty() && glyphs.iter().all(|glyph| svg.contains(&format!("<path id=\"{}\"", &glyph[1..]))));
    assert!(others.len() == 1 && others[0].starts_with("data:image/png;base64,iVBOR"));
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_though_its_file_is_not_there_yet() {
    let folder = folder(&[("a.cho", b"[C]a"), ("out/keep", b"")]);
    std::os::unix::fs::symlink("out/real.pdf", folder.path().join("a.pdf")).unwrap();
    std::os::unix::fs::symlink("loop.pdf", folder.path().join("loop.pdf")).unwrap();
    assert_eq!([run(&folder, "a.cho").0, run(&folder, "a.cho -o loop.pdf").0], [0, 1]);
    assert!(folder.path().join("a.pdf").is_symlink() && folder.path().join("out/real.pdf").is_file());
    assert!(run(&folder, "a.cho -o loop.pdf").2.contains("leads back to itself"));
    std::fs::remove_dir_all(folder.path().join("out")).unwrap();
    assert!(run(&folder, "a.cho").2.contains("a link into a folder that is not there"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_during_a_save_leaves_the_earlier_file_and_no_litter() {
    use std::os::unix::process::ExitStatusExt;
    let folder = folder(&[("a.cho", b"[C]a"), ("list.csv", b"earlier")]);
    let pipe = folder.path().join("pipe.pdf");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let mut child = command(folder.path(), "a.cho -o pipe.pdf --page-list list.csv").spawn().unwrap();
    while !names(&folder)[0].starts_with(".broadside-") {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    signal(&child, "INT");
    std::fs::read(pipe).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!(names(&folder), ["a.cho", "list.csv", "pipe.pdf"]);
    assert_eq!(std::fs::read(folder.path().join("list.csv")).unwrap(), b"earlier");
}

#[test]
fn wildcards_that_no_shell_has_expanded_are_expanded() {
    let folder = folder(&[("s/b[G].CHO", b"[C]a"), ("s/a.cho", b"[C]a"), ("s/.c.cho", b"[C]a"), ("s/d.abc", b"")]);
    assert!(run(&folder, "s/*.cho").2.starts_with("a.pdf: 2 songs"));
    assert!(run(&folder, "s/?[G].cho").2.starts_with("b[G].pdf: 1 song"));
    assert_eq!(run(&folder, "s/*.xml").0, 1);
}

#[test]
fn colour_is_for_terminals_and_for_those_who_ask() {
    let folder = folder(&[("a.cho", b"{soc}\n[C]a")]);
    let forced = command(folder.path(), "a.cho").env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR").output().unwrap();
    assert!(forced.stderr.contains(&0x1b) && !run(&folder, "a.cho").2.contains('\x1b'));
}
