//! [`Prices`]: all that planning needs of a field, so that planning is compiled only once.

use listdec_gf::Field;
use listdec_polymatrix::cost as matrix_cost;

use crate::Cost;
use crate::tuning::Rates;

pub(crate) trait Prices {
    fn rates(&self) -> Rates;
    fn elements(&self) -> f64;
    fn interpolant(&self, rows: f64, conditions: f64, multiplicity: f64) -> Cost;
    fn weak_popov(&self, rows: f64, degree: f64, determinant_degree: f64) -> Cost;
}

impl<F: Field> Prices for F {
    fn rates(&self) -> Rates {
        Rates::of(self)
    }

    fn elements(&self) -> f64 {
        self.order().to_f64()
    }

    fn interpolant(&self, rows: f64, conditions: f64, multiplicity: f64) -> Cost {
        Cost::of_matrix(matrix_cost::interpolant(self, rows, conditions, multiplicity))
    }

    fn weak_popov(&self, rows: f64, degree: f64, determinant_degree: f64) -> Cost {
        Cost::of_matrix(matrix_cost::weak_popov(self, rows, degree, determinant_degree))
    }
}
