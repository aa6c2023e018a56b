//! The picture: the orbit beside h+.

use crate::job::Job;
use crate::messages::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use seobnrv6ehm::{OrbitVariable, Times, Waveform};
use std::ops::Range;

/// Of a long inspiral only the last orbits are drawn; more would be a solid disc.
const DRAWN_ORBITS: f64 = 40.0;
const COLUMNS: usize = 1500;
const SAMPLES_PER_COLUMN: usize = 512;

pub fn svg(job: &Job, waveform: &Waveform) -> Result<String> {
    let mut text = String::new();
    {
        let canvas = SVGBackend::with_string(&mut text, (1400, 440)).into_drawing_area();
        canvas.fill(&WHITE)?;
        let (left, right) = canvas.split_horizontally(460);
        let (orbit, whole) = orbit_points(waveform)?;
        let reach = 1.05 * orbit.iter().map(|point| point.0.abs().max(point.1.abs())).fold(0.0, f64::max);
        let title = if whole { "Orbit".into() } else { format!("Last {DRAWN_ORBITS} orbits") };
        let title = title + if waveform.summary()?.is_precessing { ", in the co-precessing frame" } else { "" };
        draw(&left, [&title, "x / M", "y / M"], -reach..reach, reach, orbit)?;

        let strain = strain_points(job, waveform)?;
        let top = strain.iter().map(|point| point.1.abs()).fold(f64::MIN_POSITIVE, f64::max);
        let (exponent, summary) = (top.log10().floor(), waveform.summary()?);
        let scaled = strain.into_iter().map(|(t, h)| (t, h / 10f64.powf(exponent))).collect();
        let labels = [&format!("{:?}", summary.outcome), "time / s", &format!("h+ / 1e{exponent}")];
        draw(&right, labels, summary.start_time..summary.end_time, 1.05 * top / 10f64.powf(exponent), scaled)?;
        canvas.present()?;
    }
    Ok(text)
}

fn draw(
    area: &DrawingArea<SVGBackend, Shift>,
    [title, x, y]: [&str; 3],
    range: Range<f64>,
    top: f64,
    points: Vec<(f64, f64)>,
) -> Result<()> {
    let mut chart = ChartBuilder::on(area)
        .caption(title, ("sans-serif", 20))
        .margin(14)
        .x_label_area_size(44)
        .y_label_area_size(64)
        .build_cartesian_2d(range, -top..top)?;
    chart.configure_mesh().disable_mesh().x_labels(7).x_desc(x).y_desc(y).label_style(("sans-serif", 15)).draw()?;
    chart.draw_series(LineSeries::new(points, RGBColor(31, 90, 160)))?;
    Ok(())
}

/// The separation vector, going back from the end in steps that resolve each periastron; and whether that is all of it.
fn orbit_points(waveform: &Waveform) -> Result<(Vec<(f64, f64)>, bool)> {
    let summary = waveform.summary()?;
    let at = |t: f64| -> Result<(f64, f64)> {
        let (mut r, mut phi) = ([0.0], [0.0]);
        waveform.orbit(OrbitVariable::Separation, Times::List(&[t]), &mut r)?;
        waveform.orbit(OrbitVariable::Phase, Times::List(&[t]), &mut phi)?;
        Ok((r[0], phi[0]))
    };
    let (mut t, mut step) = (summary.orbit_end_time, 0.1 * summary.max_step);
    let mut points = vec![at(t)?];
    while t > summary.start_time && points[0].1 - points[points.len() - 1].1 < DRAWN_ORBITS * std::f64::consts::TAU {
        t = (t - step).min(t.next_down()).max(summary.start_time);
        let (last, next) = (points[points.len() - 1], at(t)?);
        step *= (0.05 / (next.1 - last.1).hypot((next.0 / last.0).ln())).clamp(0.3, 1.3);
        points.push(next);
    }
    Ok((points.into_iter().map(|(r, phi)| (r * phi.cos(), r * phi.sin())).collect(), t <= summary.start_time))
}

/// The lowest and the highest sample in each column of the picture, in the order of time.
fn strain_points(job: &Job, waveform: &Waveform) -> Result<Vec<(f64, f64)>> {
    let summary = waveform.summary()?;
    let dt = (summary.end_time - summary.start_time) / (COLUMNS * SAMPLES_PER_COLUMN) as f64;
    let (mut plus, mut cross, mut points) = ([0.0; SAMPLES_PER_COLUMN], [0.0; SAMPLES_PER_COLUMN], Vec::new());
    let sample = if job.is_conditioned { Waveform::tapered_polarizations } else { Waveform::polarizations };
    for column in 0..COLUMNS {
        let t0 = summary.start_time + (column * SAMPLES_PER_COLUMN) as f64 * dt;
        sample(waveform, &job.view, Times::Uniform { t0, dt }, &mut plus, &mut cross)?;
        let extreme =
            |sign: f64| (0..plus.len()).max_by(|&a, &b| (sign * plus[a]).total_cmp(&(sign * plus[b]))).unwrap_or(0);
        let (low, high) = (extreme(-1.0), extreme(1.0));
        points.extend([low.min(high), low.max(high)].map(|i| (t0 + i as f64 * dt, plus[i])));
    }
    Ok(points)
}
