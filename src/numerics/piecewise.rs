//! Interpolation in a table, by the polynomial through the rows around each interval.

/// The error falls as this power of the spacing.
const ROWS: usize = 6;

/// Reads `N` columns over rising nodes; quickest for arguments in order. Outside, the outermost polynomials go on.
pub(crate) struct Piecewise<'a, const N: usize> {
    nodes: &'a [f64],
    columns: [&'a [f64]; N],
    /// The arguments that the present polynomial serves, its first row, and Newton's divided differences.
    span: (f64, f64),
    first: usize,
    differences: [[f64; N]; ROWS],
}

impl<'a, const N: usize> Piecewise<'a, N> {
    /// There must be a row at least.
    pub fn new(nodes: &'a [f64], columns: [&'a [f64]; N]) -> Self {
        Self { nodes, columns, span: (0.0, 0.0), first: 0, differences: [[0.0; N]; ROWS] }
    }

    pub fn at(&mut self, x: f64) -> [f64; N] {
        let count = ROWS.min(self.nodes.len());
        if !(self.span.0..self.span.1).contains(&x) {
            self.move_to(x, count);
        }
        let mut values = self.differences[count - 1];
        for row in (0..count - 1).rev() {
            let distance = x - self.nodes[self.first + row];
            values.iter_mut().zip(self.differences[row]).for_each(|(value, term)| *value = *value * distance + term);
        }
        values
    }

    fn move_to(&mut self, x: f64, count: usize) {
        let next = self.nodes.partition_point(|&node| node <= x);
        let start = next.checked_sub(1).map_or(f64::NEG_INFINITY, |row| self.nodes[row]);
        self.span = (start, self.nodes.get(next).copied().unwrap_or(f64::INFINITY));
        self.first = next.saturating_sub(ROWS / 2).min(self.nodes.len() - count);
        let nodes = &self.nodes[self.first..][..count];
        for row in 0..count {
            self.differences[row] = self.columns.map(|column| column[self.first + row]);
        }
        for order in 1..count {
            for row in (order..count).rev() {
                let (lower, width) = (self.differences[row - 1], nodes[row] - nodes[row - order]);
                self.differences[row]
                    .iter_mut()
                    .zip(lower)
                    .for_each(|(upper, lower)| *upper = (*upper - lower) / width);
            }
        }
    }
}
