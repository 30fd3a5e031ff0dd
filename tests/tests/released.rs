//! The released items that now live in another crate, used by their released paths.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use triskelia::phase_space::{self, FormulaError, LambdaError};
use triskelia::{Expression, expression, reduction};

fn is_plain_data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}

fn is_error<T: std::error::Error + PartialEq>() {}

#[test]
fn the_lambda_of_a_reduction_is_still_an_enum() {
    is_plain_data::<reduction::Lambda>();
    assert!(matches!(reduction::Lambda::default(), reduction::Lambda::Symmetric));
    let half = Arc::new(expression::parse("1/2").unwrap());
    let class = reduction::RealEmission::new(reduction::Lambda::Function(half.clone()));
    assert_eq!(reduction::DiagramClass::lambda(&class), Some(half.to_string()));
    let read = triskelia::classes::read_lambda("1/2").unwrap();
    assert!(matches!(read, reduction::Lambda::Function(function) if function == half));
}

#[test]
fn the_lambda_of_a_mapping_keeps_its_constructors_and_errors() {
    type Constructor = fn(&Expression) -> Result<phase_space::Lambda, LambdaError>;
    is_plain_data::<(phase_space::Lambda, LambdaError, FormulaError)>();
    is_error::<LambdaError>();
    is_error::<FormulaError>();
    let _: phase_space::Lambda = phase_space::Lambda::symmetric();
    assert_eq!(phase_space::Lambda::constant(2.0).unwrap_err(), LambdaError::OutOfRange(2.0));
    let error = |make: Constructor, text| make(&expression::parse(text).unwrap()).unwrap_err();
    let any_unit: Constructor = phase_space::Lambda::from_expression;
    let unit_mass: Constructor = phase_space::Lambda::from_expression_at_unit_mass;
    assert_eq!(error(any_unit, "sar"), LambdaError::Dimensionful);
    assert!(matches!(error(any_unit, "1/(sar-sar)"), LambdaError::Undefined(_, _)));
    let folded = "2 ((srb-sar)/(sar+srb))/(1+((srb-sar)/(sar+srb))^2)";
    assert!(matches!(error(unit_mass, folded), LambdaError::NotOneToOne(_, _)));
    let LambdaError::Formula(foreign) = error(unit_mass, "2 tau") else { panic!("tau passed") };
    assert_eq!(
        (foreign.offset(), LambdaError::from(foreign.clone())),
        (2, LambdaError::Formula(foreign))
    );
}
