//! Tables as spreadsheets save them and people type them.

use super::{assert_read, assert_refused, read};
use crate::input::table::column::Column;
use crate::input::table::limits::MAX_ROWS;
use crate::input::{Dimension, Table};

const CLEAN: &str = "x (mm),p [bar]\n-0.5,1250.5\n0.25,\n1,3e-2\n";

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let saved = [
        CLEAN,
        "x (mm);p [bar]\n-0,5;1250,5\n0,25;\n1;3E-02\n",
        "sep=;\nShot 12, at 300 K;;\n;;\nx (mm);p [bar];\n-0,5;1.250,5;\n;;\n0,25;#N/A;\n1;0,03;\n;;\n",
        "\"x (mm)\",\"p [bar]\"\n\"-0,5\",\"1250,5\"\n\"0,25\",\"\"\n\"1\",\"0,03\"\n",
        "x (mm), p [bar]\n-0.5, \"1250.5\"\n\n0.25, NA\n1, .03",
        "x (mm),p [bar]\n−0.5,\"1,250.5\"\n0.25\n1,0.03\n",
        "\tx (mm)\tp [bar]\n\t-0,5\t1\u{a0}250,5\n\t0,25\t\n\t1\t0,03\n",
        "Run 12 at 300 K\n# x (mm)  p [bar]\n  -0.5   1250.5\n# 7 8\n  0.25  nan\n  1  3.0D-02\n",
        "x (mm) p [bar]\n-0,5 1250,5\n0,25 -\n1 0,03\n",
        "x;p\n－０,５ mm;1250,5 bar\n0,25mm;\n1 mm;0,03 bar\n",
        "x,p\nmm,bar\n-0.5,1250.5\n0.25,\n1,0.03\n",
    ];
    for text in saved {
        let table = read(text);
        let [x, p] = &table.columns[..] else { panic!("{table:?}") };
        assert_eq!(x.si(Dimension::Length), [Some(-5e-4), Some(2.5e-4), Some(1e-3)], "{text}");
        assert_eq!(p.si(Dimension::Pressure), [Some(1.2505e8), None, Some(3e3)], "{text}");
        assert!(table.notes.is_empty(), "{text}");
    }
}

#[test]
fn what_is_left_out_is_said() {
    let table = Table::parse("A,1,2\nB,3,4\nMeasured by the class\n").unwrap();
    assert_eq!(table.columns[0], Column { name: "column 2".to_owned(), values: vec![Some(1.0), Some(3.0)] });
    assert!(table.notes[0].contains("Column 1") && table.notes[1].contains("line 3"));
}

#[test]
fn an_ambiguous_table_is_refused_with_its_cause() {
    let ambiguous = [
        ("x;p\n1;1,250\n2;2,500\n", "\"1,250\" in line 2 may have a decimal comma"),
        ("x;p\n0.5;1\n\n0,75;2\n", "\"0,75\" in line 4 has a decimal comma"),
        ("x,p\n0,5,1,25\n0,75,2,5\n", "the header has 2 names, but the rows have 4 values"),
        ("x,p\n1,2\n3,4,5\n6,7\n", "line 3 has 3 values"),
        ("1 2 3\n4 5\n6 7 8\n", "line 2 has 2 values"),
        ("x,p\n1,2O\n3,4\n5,6\n", "line 2: \"2O\" is not a number"),
        ("x,p\n#DIV/0!,2\n3,4\n5,6\n", "line 2: \"#DIV/0!\" is not a number"),
        ("x,p\n1 mm,2\n3 cm,4\n", "lines 2 and 3 give \"x\" in different units"),
        ("x\n1\n2\n", "no row with two numbers"),
    ];
    assert_refused(&ambiguous);
}

#[test]
fn a_quote_takes_no_row_away() {
    assert_read(&[
        ("t,T,probe\n1,5,\"2 mm\n2,6,b\n3,7,c\n", "t: 1 2 3 | T: 5 6 7", &["not closed in line 2", "Column 3"]),
        ("t,T,probe\n1,5,\"a\n2,6,\"b\n3,7,\"c\"\n", "t: 1 2 3 | T: 5 6 7", &["lines 2 and 3", "Column 3"]),
        ("t,T,probe\n1,5,a\n2,6,\"\n3,7,\"\n4,8,2\"\n", "t: 1 2 3 4 | T: 5 6 7 8", &["Column 3"]),
        ("a;t;b;T\nA;1;B;5\n\";2;\";6\n", "t: 1 2 | T: 5 6", &["Column 1", "Column 3"]),
        ("t,T\n1,5\n2,\"\n3,\"\"\"\"\n4,〃\n", "t: 1 2 3 4 | T: 5 5 5 5", &["ditto mark in lines 3, 4 and 5"]),
        ("M t T\n6 1 5\n\" 2 \"\n", "M: 6 6 | t: 1 2 | T: 5 5", &["ditto mark in line 3"]),
        ("\"t\n(ms)\",\"T \"\"hot\"\"\",n\n1,5,\"two\nlines\"\n2,6,\n", "t (ms): 1 2 | T \"hot\": 5 6", &["Column 3"]),
        ("\"t,T\n1,5\n2,6\n", "t: 1 2 | T: 5 6", &["not closed in line 1"]),
    ]);
    assert_refused(&[
        ("t,T,n\n1,5,\"a\n2,6,b\n3,7,c\"\n", "line 2: a quote is not closed until line 4"),
        ("t,T\n1,\"5\n2,6\n3,7\n", "line 2: \"\"5\" is not a number"),
        ("t,T\n1,\"\n2,6\n", "line 2: a ditto mark has no value above it"),
        ("\"t\n(ms)\",T\n1,5\n2,x\n3,7\n", "line 4: \"x\" is not a number"),
    ]);
}

#[test]
fn the_header_is_told_from_titles_and_comments() {
    assert_read(&[
        ("# t(us), Tv/T\n1 5\n2 6\n", "t(us): 1 2 | Tv/T: 5 6", &[]),
        ("t (us); Tv (K)\n1\t5\n2\t6\n", "t (us): 1 2 | Tv (K): 5 6", &[]),
        ("t (us) Tv (K)\n1,5\n2,6\n", "t (us): 1 2 | Tv (K): 5 6", &[]),
        ("# s/L, Cp\n# windward side\n1 5\n2 6\n", "s/L: 1 2 | Cp: 5 6", &[]),
        ("# windward side\n# s Cp\n# second attempt\n1 5\n2 6\n", "s: 1 2 | Cp: 5 6", &[]),
        ("# first try\n# strain stress\n1 5\n", "strain: 1 | stress: 5", &["line 1 fits the columns too"]),
        ("# Digitised from figure 3\n# M = 6\n1 5\n", "column 1: 1 | column 2: 5", &[]),
        ("# Columns: t, T\n# Units: ms, °C\n1 5\n", "t (ms): 1 | T (°C): 5", &[]),
        ("# Column 1: t (ms)\n# Column 2: wall heat flux\n1 5\n", "t (ms): 1 | wall heat flux: 5", &[]),
        ("# 1:t 2:T\n1 5\n", "t: 1 | T: 5", &[]),
        ("t / ms  wall pressure / kPa\n1 5\n", "t / ms: 1 | wall pressure / kPa: 5", &[]),
        ("# time of flight (ms) wall pressure (kPa)\n1 5\n", "time of flight (ms): 1 | wall pressure (kPa): 5", &[]),
        ("sep=;\n1;5\n", "column 1: 1 | column 2: 5", &[]),
        ("% t in ms p in kPa\n1 5\n", "t in ms: 1 | p in kPa: 5", &[]),
        ("t M p\n(ms) - (kPa)\n-----------\n1 5 7\n", "t (ms): 1 | M: 5 | p (kPa): 7", &[]),
        ("t,M,q\nms,,W/cm2\n1,5,7\n", "t (ms): 1 | M: 5 | q (W/cm2): 7", &[]),
        ("Y,T\n%,K\n1,5\n", "Y (%): 1 | T (K): 5", &[]),
        ("# t (ms), p (kPa)\nt,p\n1,5\n", "t (ms): 1 | p (kPa): 5", &[]),
        ("#,t,p\n1,5,7\n", "#: 1 | t: 5 | p: 7", &[]),
        ("t,300,500\n1,5,7\n2,6,8\n", "t: 1 2 | 300: 5 6 | 500: 7 8", &["Line 1 was taken for the header"]),
        ("| t | p |\n|---|---|\n| 1 | 5 |\n", "t: 1 | p: 5", &[]),
        ("Gas,N2\nMach,6\n\ndistance,signal\n1,5\n", "distance: 1 | signal: 5", &["line 2"]),
        ("t\t\tp\n1\t\t5\n1000.5\t6\n", "t: 1 1000.5 | p: 5 6", &[]),
        ("t\tp\tT\n1\t\t5\n2\t6\t\n", "t: 1 2 | p: _ 6 | T: 5 _", &[]),
    ]);
}

#[test]
fn text_around_and_between_the_rows_is_noted() {
    assert_read(&[
        ("t,p\n1,5,first\n2,6\n", "t: 1 2 | p: 5 6", &["Column 3"]),
        ("t p\n1 5 first of 2\n2 6\n3 7 # 8\n", "t: 1 2 3 | p: 5 6 7", &["Column 3"]),
        ("1,5,run 3 at 4\n2,6,run 4 at 5\n", "column 1: 1 2 | column 2: 5 6", &["Column 3"]),
        ("t,p\nlost,4\n1,5\n2,6\nMean,5.5\n", "t: 1 2 | p: 5 6", &["lines 2 and 5"]),
        ("2\n1 5\n2 6\n", "column 1: 1 2 | column 2: 5 6", &["line 1"]),
        ("M,Re\n6,1e5\n\nt,p\n1,5\n2,6\n", "t: 1 2 | p: 5 6", &["lines 1 and 2"]),
        ("t,p\n1,5\nprobe,broken\n2,6\n", "t: 1 2 | p: 5 6", &["line 3"]),
        ("t,p\n1,5\nt,p\n2,6\n", "t: 1 2 | p: 5 6", &["starts in line 4"]),
        ("t,p\n1,5\n2,6\n\nt,T\n3,7\n4,8\n5,9\n", "t: 1 2 _ | p: 5 6 _ | t: 3 4 5 | T: 7 8 9", &["side by side"]),
        ("# t(s) p\n1 5\n2 6\n# t(ms) p\n3 7\n4 8\n", "t(s): 1 2 | p: 5 6 | t(ms): 3 4 | p: 7 8", &["side by side"]),
        ("n,t,p\nA,1,5\n#2,2,6\nC,3,7\n", "t: 1 3 | p: 5 7", &["Column 1", "line 3, which may be a row"]),
        ("t,p,T\n1,5,\n2,6,\n", "t: 1 2 | p: 5 6", &["Column 3, \"T\", holds no numbers"]),
        ("shot,t,p\nA,1,5\nB,2,6\nMean,1.5,5.5\n", "t: 1 2 | p: 5 6", &["Column 1", "line 4"]),
        ("shot,t,p\nA,1,5\n,2,6\n,3,7\n", "t: 1 2 3 | p: 5 6 7", &["Column 1"]),
        ("when t p\n2021-04-03 12:00 1 5\n", "t: 1 | p: 5", &["Column 1", "Column 2"]),
        ("Datum;t;p\n03.04.2021;1,5;5\n04.04.2021;2,5;#NV\n", "t: 1.5 2.5 | p: 5 _", &["Column 1"]),
    ]);
    assert_refused(&[
        ("t,p\n1,5\n2,6\n(3),7\n", "line 4: \"(3)\" is not a number"),
        ("t,p\n1,5\nlost,6\n3,7\n", "line 3: \"lost\" is not a number"),
        ("t,p\n1,5\n2,6\n3,7a\n", "line 4: \"7a\" is not a number"),
        ("t,p\n1,5±1\n2,6±1\n", "\"5±1\" in line 2 is not a number"),
    ]);
}

#[test]
fn the_limit_counts_rows_and_not_headers() {
    let text = format!("Title\n# comment\nt,p\n{}", "1,2\n".repeat(MAX_ROWS));
    assert_eq!(read(&text).columns[1].values.len(), MAX_ROWS);
    let cause = |text: &str| Table::parse(text).unwrap_err().0;
    // The reader stops at the limit, and never sees the fault below it.
    assert!(cause(&format!("{text}3,4\n1.0e+03 *\n")).contains("limit is 250000 rows"));
    assert!(cause(&format!("{}\n", "1 ".repeat(200)).repeat(20_001)).contains("limit is 4000000 values"));
    assert!(cause(&"1 ".repeat(257)).contains("transpose"));
    assert!(cause("VARIABLES = x y\n4000000000*1\n").contains("limit is 250000 rows"));
}
