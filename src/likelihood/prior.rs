//! A prior of one variable, and Gauss's quadrature over it.

use crate::error::{Result, finite_list, require, same_length};
use crate::numerics::{TryGrow, try_filled};

/// The four Gauss-Legendre nodes in an interval from 0 to 1, with their weights.
const NODES: [f64; 4] =
    [0.069_431_844_202_973_71, 0.330_009_478_207_571_87, 0.669_990_521_792_428_1, 0.930_568_155_797_026_3];
const WEIGHTS: [f64; 4] =
    [0.173_927_422_568_726_93, 0.326_072_577_431_273_07, 0.326_072_577_431_273_07, 0.173_927_422_568_726_93];
/// They integrate a Gaussian to 1e-3 or better if a panel spans this many of its standard deviations.
pub(super) const WIDEST: f64 = 3.0;
/// Within a panel, the density is a cubic to this share of its largest value.
const ROUGHNESS: f64 = 1e-3;

/// A probability density, as straight lines between the rows of a table. It need not be normalised.
#[derive(Clone, Copy, Debug)]
pub struct Prior<'a> {
    /// Two or more, which rise. There is no probability outside.
    pub values: &'a [f64],
    /// The density at each.
    pub densities: &'a [f64],
}

/// An interval of the variable, which counts from the density's origin.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Panel {
    pub start: f64,
    pub end: f64,
}

impl Panel {
    pub fn width(&self) -> f64 {
        self.end - self.start
    }

    pub fn parts(self, count: usize) -> impl Iterator<Item = Self> {
        let cut = move |index: usize| self.start + self.width() * index as f64 / count as f64;
        (0..count).map(move |index| Self { start: cut(index), end: cut(index + 1) })
    }

    /// The point at a `share` of the part that a node stands for.
    pub fn near_node(&self, node: usize, share: f64) -> f64 {
        self.start + self.width() * (WEIGHTS[..node].iter().sum::<f64>() + share * WEIGHTS[node])
    }
}

/// The nodes of one panel.
pub(super) const ORDER: usize = NODES.len();

pub(super) struct Density {
    /// The first value. The others count from it, so that a GPS time keeps its digits.
    pub origin: f64,
    values: Vec<f64>,
    densities: Vec<f64>,
    /// They cover all of the probability. Each has a smooth density, and comes with the logarithm of a bound on its share.
    pub panels: Vec<(Panel, f64)>,
}

impl Density {
    pub fn new(&Prior { values, densities }: &Prior, name: &str) -> Result<Self> {
        same_length("densities", densities.len(), name, values.len())?;
        require(values.len() > 1, &format!("the length of {name}"), values.len() as f64, "be at least 2")?;
        finite_list(name, values)?;
        finite_list("densities", densities)?;
        if let Some(index) = (1..values.len()).find(|&index| values[index] <= values[index - 1]) {
            require(
                false,
                &format!("{name}[{index}]"),
                values[index],
                "be above the one before; sort them, and drop repeats",
            )?;
        }
        if let Some(index) = densities.iter().position(|&density| density < 0.0) {
            require(false, &format!("densities[{index}]"), densities[index], "not be negative")?;
        }
        let trapezoids = values.windows(2).zip(densities.windows(2)).map(|(x, y)| (x[1] - x[0]) * y[0].midpoint(y[1]));
        let total: f64 = trapezoids.sum();
        require(total.is_normal(), "the integral of densities", total, "be positive and finite")?;
        let zeros = || try_filled(values.len(), 0.0);
        let mut density = Self { origin: values[0], values: zeros()?, densities: zeros()?, panels: Vec::new() };
        for row in 0..values.len() {
            (density.values[row], density.densities[row]) = (values[row] - values[0], densities[row] / total);
        }
        density.cover(0, values.len() - 1).map(|()| density)
    }

    /// Adds the panels between two rows.
    fn cover(&mut self, first: usize, last: usize) -> Result<()> {
        let panel = Panel { start: self.values[first], end: self.values[last] };
        let largest = self.densities[first..=last].iter().copied().fold(0.0, f64::max);
        let known = NODES.map(|node| self.at(panel.start + node * panel.width()));
        let is_smooth = |row: usize| {
            let x = (self.values[row] - panel.start) / panel.width();
            let others =
                |i: usize| (0..ORDER).filter(move |&j| j != i).map(move |j| (x - NODES[j]) / (NODES[i] - NODES[j]));
            let cubic: f64 = (0..ORDER).map(|i| known[i] * others(i).product::<f64>()).sum();
            // Where it is far below the largest, its shape is not vouched for.
            (cubic - self.densities[row]).abs() <= ROUGHNESS * largest.min(10.0 * self.densities[row])
        };
        if largest == 0.0 {
            Ok(())
        } else if last == first + 1 || (first..=last).all(is_smooth) {
            Ok(self.panels.try_push((panel, (largest * panel.width()).ln()))?)
        } else {
            self.cover(first, first.midpoint(last))?;
            self.cover(first.midpoint(last), last)
        }
    }

    /// From the first to the last value that has any probability.
    pub fn span(&self) -> Panel {
        Panel { start: self.panels[0].0.start, end: self.panels[self.panels.len() - 1].0.end }
    }

    fn at(&self, value: f64) -> f64 {
        let next = self.values[1..self.values.len() - 1].partition_point(|&row| row < value) + 1;
        let share = (value - self.values[next - 1]) / (self.values[next] - self.values[next - 1]);
        self.densities[next - 1] + share * (self.densities[next] - self.densities[next - 1])
    }

    /// The nodes of a panel, with their probabilities.
    pub fn nodes(&self, panel: Panel) -> [(f64, f64); ORDER] {
        std::array::from_fn(|node| {
            let value = panel.start + NODES[node] * panel.width();
            (value, self.at(value) * WEIGHTS[node] * panel.width())
        })
    }

    pub fn heap_bytes(&self) -> usize {
        2 * self.values.capacity() * size_of::<f64>() + self.panels.capacity() * size_of::<(Panel, f64)>()
    }
}

/// Draws an index by its weight, from a number between 0 and 1. What is left of that is another such number.
pub(super) fn draw_index(weights: impl Iterator<Item = f64> + Clone, uniform: f64) -> (usize, f64) {
    let (mut left, mut last) = (uniform * weights.clone().sum::<f64>(), 0);
    for (index, weight) in weights.enumerate().filter(|pair| pair.1 > 0.0) {
        if left < weight {
            return (index, left / weight);
        }
        (left, last) = (left - weight, index);
    }
    (last, 1.0)
}
