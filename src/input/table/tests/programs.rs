//! Tables as plotting and computing programs write them.

use super::{assert_read, assert_refused};

#[test]
fn gnuplots_tables_are_read() {
    let curve = |title: &str, rows: &str| format!("\n# Curve 0 of 2, 2 points\n# Curve title: \"{title}\"\n{rows}\n");
    let first = curve("f(x)", "# x y type\n 1  5  i\n 2  6  o\n");
    let same_columns = first.clone() + &curve("g(x)", "# x y type\n 0  0  u\n 4  8  i\n");
    let error_bars = first.clone() + &curve("e", "# x y ylow yhigh type\n 3  7  6  8  i\n 4  8  7  9  i\n");
    assert_read(&[
        (&first, "x: 1 2 | y: 5 6", &["\"type\""]),
        (&curve("p (kPa)", "# x y type\n 1  5  i\n"), "x: 1 | p (kPa): 5", &["\"type\""]),
        (&same_columns, "x: 1 2 _ 4 | y: 5 6 _ 8", &["\"type\"", "starts in line 12", "line 12, which gnuplot marked"]),
        (
            &error_bars,
            "x: 1 2 | y: 5 6 | x: 3 4 | y: 7 8 | ylow: 6 7 | yhigh: 8 9",
            &["Column 3", "Column 5", "side by side"],
        ),
        ("# t p\n1 5\n\n2 ?\n\n\n3 7\n", "t: 1 2 3 | p: 5 _ 7", &["starts in line 7"]),
        ("# s Cp\n# upper side\n1 5\n\n\n# lower side\n2 6\n", "s: 1 2 | Cp: 5 6", &["starts in line 7"]),
        ("\"shot no\" t p\n\"A 1\" 1 5\n\"B 2\" 2 6\n", "t: 1 2 | p: 5 6", &["\"shot no\""]),
        (" 1, 5\n 2, nan\n", "column 1: 1 2 | column 2: 5 _", &[]),
    ]);
}

#[test]
fn tecplots_files_are_read() {
    let two_points = "s (cm): 1 2 | q: 5 6";
    assert_read(&[
        ("TITLE=\"Shot 4 5\"\nVARIABLES=\"s (cm)\",\"q\"\nZONE T=\"I=9\", I=2, F=POINT\n1 5\n2 6\n", two_points, &[]),
        ("variables = s (cm), q\nzone, t=\"a\"\n1.0D0, 5\n2, 6\n", two_points, &[]),
        ("Variables = s (cm) q\n1 5\n2 6\n", two_points, &[]),
        ("#VARIABLES = \"s (cm)\" \"q\"\n#ZONE I=2\n1 5\n2 6\n", two_points, &[]),
        (
            "TITLE     = \"\"\nVARIABLES = \"s (cm)\"\n\"q\"\nDATASETAUXDATA Common.M=\"6\"\nZONE T=\"a\"\n STRANDID=0, \
             SOLUTIONTIME=0\n I=2, J=1, K=1, ZONETYPE=Ordered\n AUXDATA a=\"b\"\n DATAPACKING=BLOCK\n DT=(SINGLE SINGLE )\n \
             1.0E+00 2.0E+00\n 5.0E+00 6.0E+00\n",
            two_points,
            &[],
        ),
        ("VARIABLES='s (cm)' 'q'\nZONE I=2 F=POINT\n1 5 2\n6\n", two_points, &[]),
        ("VARIABLES=t,p\nZONE I=3, F=BLOCK\n1 2 3 2*5 NaN\n", "t: 1 2 3 | p: 5 5 _", &[]),
        ("VARIABLES=t,p\nZONE\n1 5\nZONE I=2 F=BLOCK\n2 3 6 7\n", "t: 1 2 3 | p: 5 6 7", &["starts in line 4"]),
        ("VARIABLES=t,p\nZONE I=5\n1 5\n2 6\n", "t: 1 2 | p: 5 6", &["more or fewer points"]),
        ("VARIABLES=t,p\nZONE N=2, E=1, F=FEPOINT, ET=LINESEG\n1 5\n2 6\n1 2\n", "t: 1 2 | p: 5 6", &["line 5"]),
        ("VARIABLES=t,p\n1 5\nGEOMETRY X=0, Y=0, T=LINE\n1\n2\n0 0\n9 9\n", "t: 1 | p: 5", &["lines 3, 4, 5, 6 and 7"]),
        ("# t in ms\nVARIABLES=t,p\n1 5\n", "t: 1 | p: 5", &["unit in line 1"]),
        ("ZONE I=1\n1 5\n", "column 1: 1 | column 2: 5", &[]),
        ("zone,t,p\n3,1,5\n", "zone: 3 | t: 1 | p: 5", &[]),
    ]);
    assert_refused(&[
        ("VARIABLES=t,p\nZONE I=3 F=BLOCK\n1 2 3\n5 6\n", "announces 3 points of 2 variables, but has 5 values"),
        ("VARIABLES=t,p\nZONE I=3\n1 2 3\n5 6 7\n", "add DATAPACKING"),
        ("VARIABLES=t,p\n1 5 7\n2 6 8\n", "line 2 has 3 values, but there are 2 variables"),
        ("VARIABLES=t,p\nZONE I=2 F=BLOCK VARLOCATION=([2]=CELLCENTERED)\n1 2 5\n", "cell-centred"),
        ("VARIABLES=t,p\n1 5\nZONE VARSHARELIST=([1]=1)\n6\n", "line 3: the zone shares"),
        ("VARIABLES=t,p\n1 5\nVARIABLES=t,T\n2 6\n", "other variables"),
        ("VARIABLES=t,p\n1 *****\n", "line 2: \"*****\" is not a number"),
        ("VARIABLES=t,p\nZONE I=3\n", "no values"),
    ]);
}

#[test]
fn digitised_plots_are_read() {
    let plain = "column 1: 0.5 2 | column 2: 1.25 -6";
    assert_read(&[
        ("0.5, 1.25\n2, -6\n", plain, &[]),
        ("0,5; 1,25\n2; -6\n", plain, &[]),
        ("0,5, 1,25\n2, -6\n", plain, &["decimal comma"]),
        ("0.5  1.25\n2  -6\n", plain, &[]),
        ("0,5  1,25\t0,1  0,2\n", "column 1: 0.5 | column 2: 1.25 | column 3: 0.1 | column 4: 0.2", &[]),
        ("Default Dataset,\nX,Y\n1,5\n", "X: 1 | Y: 5", &[]),
        (
            "Run 1,,Run 2,\nX,Y,X,Y\n1,5,3,7\n,,4,8\n",
            "Run 1: X: 1 _ | Run 1: Y: 5 _ | Run 2: X: 3 4 | Run 2: Y: 7 8",
            &[],
        ),
        ("300,,500,\nX,Y,X,Y\n1,5,3,7\n2,6,,\n", "300: X: 1 2 | 300: Y: 5 6 | 500: X: 3 _ | 500: Y: 7 _", &[]),
        ("T (°C),,b,\nX,Y,X,Y\n1,5,3,7\n", "T: X: 1 | T (°C): Y: 5 | b: X: 3 | b: Y: 7", &[]),
        ("p (kPa),\nX,Y\n1,5\n", "X: 1 | Y: 5", &["unit in line 1"]),
    ]);
    assert_refused(&[("Bar0, 1.5\nBar1, 2.5\n", "\"Bar0\" in line 1 is not a number")]);
}

#[test]
fn arrays_from_numpy_matlab_and_r_are_read() {
    let unnamed = "column 1: 1 2 | column 2: 5 6";
    assert_read(&[
        ("# t [ms] p [kPa]\n1.000000000000000000e+00 5.000000000000000000e+00\n# end\n", "t [ms]: 1 | p [kPa]: 5", &[]),
        ("# Shot 4, cold\n# t,p\n1.0,nan\n2.0,-inf\n3.0,7.0\n", "t: 1 2 3 | p: _ _ 7", &["infinite value in line 4"]),
        (",t,p\n0,1,5\n1,2,6\n", "column 1: 0 1 | t: 1 2 | p: 5 6", &[]),
        (",0,1\n0,1,5\n1,2,6\n", "column 1: 0 1 | 0: 1 2 | 1: 5 6", &["taken for the header"]),
        ("   1.0000000e+00\t   5.0000000e+00\t\n   2.0000000e+00\t   6.0000000e+00\t\n", unnamed, &[]),
        (
            "# Created by Octave 9.2.0, Mon 10:00\n# name: a\n# type: matrix\n# rows: 2\n# columns: 2\n 1 5\n 2 6\n",
            unnamed,
            &[],
        ),
        ("Row,t,p\nfirst,1,NaN\nsecond,2,6\n", "t: 1 2 | p: _ 6", &["\"Row\""]),
        ("    t    p\n    _    __\n\n    1    5\n", "t: 1 | p: 5", &[]),
        ("\"t\" \"p\"\n\"1\" 3 5\n\"2\" 4 NA\n", "column 1: 1 2 | t: 3 4 | p: 5 _", &[]),
    ]);
    assert_refused(&[
        ("a =\n\n   1.0e+03 *\n\n    0.0010    5.0000\n", "line 3: \"1.0e+03 *\" is from MATLAB's display"),
        (" (1.0+0.0j)  (5.0+1.0j)\n", "\"(1.0+0.0j)\" in line 1 is not a number"),
        ("# t,p\n0,5,1,25\n", "the header has 2 names, but the rows have 4 values"),
    ]);
}
