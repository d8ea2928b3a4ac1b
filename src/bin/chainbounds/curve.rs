//! `curve`: bounds at many times.

use crate::arguments::{Effort, Properties, about, validate};
use crate::input::Input;
use crate::times::{self, Time, Times};
use crate::{Outcome, json, monitor, output, plot};
use chainbounds::format::write_atomically;
use chainbounds::property::Property;
use chainbounds::{
    ChainType, Error, ErrorKind, Interval, Measure, Model, Options, Result, Status, transient,
};
use serde::Serialize;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    properties: Properties,
    /// The times that replace each property's horizon, as in 1,5,20 or START:STEP:END
    #[arg(long, value_name = "LIST", value_parser = times::parse)]
    times: Option<Times>,
    /// Without --times: how many times to spread up to each property's horizon
    #[arg(long, value_name = "N", default_value = "101", conflicts_with = "times")]
    #[arg(value_parser = clap::value_parser!(u32).range(2..=times::MAX_POINTS as i64))]
    points: u32,
    /// Write CSV to a file; without --csv, --svg and --json it is printed
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Plot the band between the bounds
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Spread and plot the times on a logarithmic scale
    #[arg(long)]
    log_x: bool,
    /// Plot the values on a logarithmic scale
    #[arg(long, requires = "svg")]
    log_y: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    input: Input,
}

/// The curve of one property.
struct Series<'a> {
    property: &'a Property,
    is_probability: bool,
    points: Vec<(Time, Interval)>,
    status: Status,
    seconds: f64,
}

impl Series<'_> {
    fn name(&self) -> &str {
        self.property.name().unwrap_or(self.property.text())
    }
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Outcome<Status> {
    let Arguments { input, csv, svg, .. } = arguments;
    csv.iter().chain(svg).try_for_each(|path| input.check_output(path))?;
    let properties = arguments.properties.parse(input.limits())?;
    let loaded = input.load()?;
    validate(&properties, &loaded.model)?;
    let mut curves = Vec::new();
    for property in &properties {
        let compute = |options: &Options| compute(property, &loaded.model, arguments, options);
        let series = monitor::computing(&arguments.effort.options(), compute);
        curves.push(series.map_err(|error| about(property.text(), &error))?);
    }
    for series in curves.iter().filter(|series| series.status != Status::Converged) {
        output::complain("warning", &format_args!("{}: {}", series.name(), output::ending(series.status)));
    }
    let digits = arguments.effort.digits();
    if let Some(path) = csv {
        write_atomically(path, |file| Ok(write_csv(file, &curves, digits)?))?;
    }
    if let Some(path) = svg {
        write_atomically(path, |file| Ok(figure(&curves, &loaded.model, arguments).write_svg(file)?))?;
    }
    if arguments.json {
        json::write(out, &loaded, json::Results { results: curves.iter().map(entry).collect::<Vec<_>>() })?;
    } else if csv.is_none() && svg.is_none() {
        write_csv(out, &curves, digits)?;
    }
    Ok(curves.iter().map(|series| series.status).fold(Status::Converged, Status::max))
}

fn compute<'a>(
    property: &'a Property,
    model: &Model,
    arguments: &Arguments,
    options: &Options,
) -> Result<Series<'a>> {
    let started = Instant::now();
    let query = property.query(model, options)?;
    let measure = query.measure();
    let is_probability = matches!(measure, Measure::Until { .. } | Measure::Globally { .. });
    let (from, to) = (measure.window().from.value(), measure.window().to.value());
    let refuse = |cause| Err(Error::new(ErrorKind::InvalidArgument, cause));
    let times = match &arguments.times {
        _ if !is_probability && to.is_infinite() => return refuse("a curve needs F, G, U, C<= or I="),
        // `F<=0` and `F=0` are one measure, but would be different curves.
        _ if to == 0.0 => return refuse("a curve needs a horizon above 0"),
        Some(times) => times.0.clone(),
        None if to.is_infinite() => return refuse("a curve needs a horizon, as in F<=100, or --times"),
        None => {
            let (start, whole) = (if from == to { 0.0 } else { from }, model.chain_type() == ChainType::Dtmc);
            let mut times = times::spread(start, to, arguments.points, arguments.log_x, whole);
            // The decimal that stands for a start such as 1/3 may lie just before the window.
            if start > 0.0 && times[0].number()? < measure.window().from {
                times.remove(0);
            }
            times
        }
    };
    let mut options = options.clone();
    options.focus = Some(query.states().clone());
    let numbers = times.iter().map(|time| time.number()).collect::<Result<Vec<_>>>()?;
    let curve = transient::curve(model, &measure, query.optimum(), &numbers, &options)?;
    let points = times.into_iter().zip(curve.bounds).collect();
    Ok(Series {
        property,
        is_probability,
        points,
        status: curve.status,
        seconds: started.elapsed().as_secs_f64(),
    })
}

fn write_csv(out: &mut (impl Write + ?Sized), curves: &[Series], digits: usize) -> io::Result<()> {
    writeln!(out, "property,time,lower,upper")?;
    for series in curves {
        let name = csv_text(series.name());
        for (time, value) in &series.points {
            let (lower, upper) = value.to_decimal(digits);
            writeln!(out, "{name},{time},{lower},{upper}")?;
        }
    }
    Ok(())
}

/// A quoted cell. An apostrophe keeps a spreadsheet from running one that looks like a formula.
fn csv_text(text: &str) -> String {
    let text = output::printable(text);
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

fn figure<'a>(curves: &'a [Series], model: &Model, arguments: &Arguments) -> plot::Figure<'a> {
    let probabilities = curves.iter().filter(|series| series.is_probability).count();
    let y_label = match probabilities {
        0 => "expected reward",
        _ if probabilities == curves.len() => "probability",
        _ => "probability or expected reward",
    };
    let x_label = if model.chain_type() == ChainType::Dtmc { "steps" } else { "time" };
    let band = |series: &'a Series| plot::Band {
        name: series.name(),
        points: series.points.iter().map(|&(Time(time), value)| (time, value)).collect(),
    };
    plot::Figure {
        bands: curves.iter().map(band).collect(),
        x_label,
        y_label,
        log_x: arguments.log_x,
        log_y: arguments.log_y,
    }
}

fn entry<'a>(series: &'a Series) -> impl Serialize + 'a {
    #[derive(Serialize)]
    struct Entry<'a> {
        property: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<&'a str>,
        #[serde(flatten)]
        ending: json::Ending,
        points: Vec<Point>,
    }
    #[derive(Serialize)]
    struct Point {
        time: f64,
        #[serde(flatten)]
        ends: json::Ends,
    }
    Entry {
        property: series.property.text(),
        name: series.property.name(),
        ending: json::Ending::new(series.status, series.seconds),
        points: series
            .points
            .iter()
            .map(|&(Time(time), value)| Point { time, ends: json::Ends(value) })
            .collect(),
    }
}
