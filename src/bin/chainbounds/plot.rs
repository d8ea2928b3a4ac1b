//! Draws the bands between bounds as SVG.

use crate::axis::Axis;
use crate::output::printable;
use chainbounds::Interval;
use std::io::{self, Write};

const PLOT_WIDTH: f64 = 640.0;
const PLOT_HEIGHT: f64 = 360.0;
const MARGIN: f64 = 20.0;
const LINE_HEIGHT: f64 = 20.0;
/// A generous width for a character of the font.
const CHARACTER_WIDTH: f64 = 8.0;
const LONGEST_NAME: usize = 80;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

pub struct Band<'a> {
    pub name: &'a str,
    pub points: Vec<(f64, Interval)>,
}

pub struct Figure<'a> {
    pub bands: Vec<Band<'a>>,
    pub x_label: &'a str,
    pub y_label: &'a str,
    pub log_x: bool,
    pub log_y: bool,
}

impl Figure<'_> {
    /// The origin of the drawing is the top left corner of the plot area.
    pub fn write_svg(&self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        let points = || self.bands.iter().flat_map(|band| &band.points);
        let x = Axis::new(points().map(|&(time, _)| time), self.log_x);
        let y = Axis::new(points().flat_map(|(_, value)| [value.lower, value.upper]), self.log_y);
        let widest = |axis: &Axis| {
            axis.ticks().iter().map(|(_, label)| label.len()).max().unwrap_or(0) as f64 * CHARACTER_WIDTH
        };
        let left = MARGIN + LINE_HEIGHT + widest(&y);
        let top = MARGIN + LINE_HEIGHT * self.bands.len() as f64;
        let (width, height) =
            (left + PLOT_WIDTH + MARGIN + widest(&x) / 2.0, top + PLOT_HEIGHT + 3.0 * LINE_HEIGHT);
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        writeln!(out, r#"viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">"#)?;
        writeln!(out, "<title>Lower and upper bounds: {} by {}</title>", self.y_label, self.x_label)?;
        writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        writeln!(out, r#"<g transform="translate({left} {top})">"#)?;
        self.write_axes(out, &x, &y, MARGIN - left)?;
        for (index, (band, colour)) in self.bands.iter().zip(COLOURS.iter().cycle()).enumerate() {
            let paint =
                format!(r#"fill="{colour}" fill-opacity="0.25" stroke="{colour}" stroke-width="1.5""#);
            writeln!(
                out,
                r#"<polygon points="{}" {paint} stroke-linejoin="round"/>"#,
                self.outline(band, &x, &y)
            )?;
            let line = MARGIN - top + LINE_HEIGHT * index as f64;
            writeln!(out, r#"<rect x="0" y="{}" width="20" height="10" {paint}/>"#, line - 2.0)?;
            writeln!(out, r#"<text x="28" y="{}">{}</text>"#, line + 8.0, xml_text(band.name))?;
        }
        writeln!(out, "</g>\n</svg>")
    }

    fn write_axes(
        &self,
        out: &mut (impl Write + ?Sized),
        x: &Axis,
        y: &Axis,
        y_label_at: f64,
    ) -> io::Result<()> {
        let grid = r##"fill="none" stroke="#dddddd""##;
        for (share, label) in x.ticks() {
            let (at, below) = (share * PLOT_WIDTH, PLOT_HEIGHT + LINE_HEIGHT);
            writeln!(out, r#"<path d="M{at:.2} 0V{PLOT_HEIGHT}" {grid}/>"#)?;
            writeln!(out, r#"<text x="{at:.2}" y="{below}" text-anchor="middle">{label}</text>"#)?;
        }
        for (share, label) in y.ticks() {
            let at = (1.0 - share) * PLOT_HEIGHT;
            writeln!(out, r#"<path d="M0 {at:.2}H{PLOT_WIDTH}" {grid}/>"#)?;
            writeln!(out, r#"<text x="-8" y="{:.2}" text-anchor="end">{label}</text>"#, at + 4.0)?;
        }
        writeln!(
            out,
            r##"<rect width="{PLOT_WIDTH}" height="{PLOT_HEIGHT}" fill="none" stroke="#555555"/>"##
        )?;
        let titled =
            |label: &str, logarithmic| format!("{label}{}", if logarithmic { " (log scale)" } else { "" });
        for (placement, title) in [
            (
                format!("translate({} {})", PLOT_WIDTH / 2.0, PLOT_HEIGHT + 2.25 * LINE_HEIGHT),
                titled(self.x_label, self.log_x),
            ),
            (
                format!("translate({y_label_at} {}) rotate(-90)", PLOT_HEIGHT / 2.0),
                titled(self.y_label, self.log_y),
            ),
        ] {
            writeln!(out, r#"<text transform="{placement}" text-anchor="middle">{title}</text>"#)?;
        }
        Ok(())
    }

    /// Along the upper bounds, and back along the lower ones. A single time is drawn as a narrow bar.
    fn outline(&self, band: &Band, x: &Axis, y: &Axis) -> String {
        let shown = band.points.iter().filter(|(time, _)| !self.log_x || *time > 0.0);
        let mut columns: Vec<_> = shown.map(|&(time, value)| (x.share(time) * PLOT_WIDTH, value)).collect();
        if let [(at, value)] = columns[..] {
            columns = vec![(at - 3.0, value), (at + 3.0, value)];
        }
        let upper = columns.iter().map(|&(at, value)| (at, value.upper));
        let lower = columns.iter().rev().map(|&(at, value)| (at, value.lower));
        let corner = |(at, value)| format!("{at:.2},{:.2}", (1.0 - y.share(value)) * PLOT_HEIGHT);
        upper.chain(lower).map(corner).collect::<Vec<_>>().join(" ")
    }
}

/// A name as character data, cut to fit the plot.
fn xml_text(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let cut = if text.chars().count() > LONGEST_NAME { "..." } else { "" };
    format!("{text:.LONGEST_NAME$}{cut}").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
