//! Format 1 keeps its meaning.

use std::time::Duration;

use fsi_case::{Case, Collisions, Edge, Field, Precision, Viscosity, Wall};
use glam::{DVec3, dvec3};
use phi_map::Block;
use rigid::Motion;

use crate::{assert_close, fixture, square};

fn case() -> Case {
    Case::load(fixture("format-1.ron")).unwrap()
}

#[track_caller]
fn assert_near(found: DVec3, expected: DVec3) {
    assert_close(found.distance(expected), 0.0);
}

#[test]
fn settings() {
    let case = case();
    assert_eq!((case.title(), case.end_time()), ("Every field", 2.0));
    let axes = case.grid().axes();
    assert_eq!(case.grid().bounds(), [dvec3(-4.0, -2.0, -2.0), dvec3(8.0, 2.0, 2.0)]);
    assert_close(axes[0].min_width(), 0.1);
    assert_eq!([axes[1].cells(), axes[2].cells()], [40, 20]);
    assert_eq!([0, 1, 2].map(|axis| axes[axis].is_periodic()), [false, false, true]);
    let gas = case.gas();
    assert_eq!([gas.gamma, gas.gas_constant, gas.prandtl], [1.25, 2.0, 0.75]);
    assert_eq!(gas.viscosity, Viscosity::Sutherland { coefficient: 1e-3, temperature: 0.5 });
    assert_eq!(case.gravity(), dvec3(0.0, -0.5, 0.0));
    assert_eq!(case.collisions(), Collisions::Paper);
    assert_eq!((case.numerics().cfl, case.numerics().precision), (0.6, Precision::F32));
}

#[test]
fn states_and_edges() {
    let case = case();
    let at = |x, y, z| case.initial().at(dvec3(x, y, z));
    assert_close(at(2.0, 1.0, 0.0).density, 1.1);
    assert_near(at(2.0, 1.0, 0.0).velocity, dvec3(0.5, 0.0, 0.02));
    assert_close(at(-3.5, 1.0, 0.0).density, 81.0 / 17.0);
    assert_eq!([at(7.9, 0.0, 0.0).density, at(7.1, 0.0, 0.0).density], [2.0, 4.0]);
    assert_eq!(at(5.5, 1.5, 1.5).pressure, 5.5);

    let [[Edge::Inflow(inflow), Edge::FarField(far)], [floor, Edge::SlipWall], periodic] =
        case.edges()
    else {
        panic!("{:?}", case.edges())
    };
    assert_eq!(inflow.at(dvec3(-4.0, 0.0, 0.0)), at(-3.5, 0.0, 0.0));
    assert_eq!(far.uniform().unwrap().pressure, 3.0);
    assert!(matches!(floor, Edge::Wall { velocity, temperature: Some(0.4) } if velocity.x == 0.25));
    assert!(matches!(periodic, [Edge::Periodic, Edge::Periodic]));
}

#[test]
fn bodies() {
    let case = case();
    let ranges: Vec<_> = case.groups().iter().map(|group| group.bodies.clone()).collect();
    assert_eq!(ranges, [0..1, 1..7, 7..11, 11..16]);

    let (first, body) = (&case.bodies()[0], &case.bodies()[0].body);
    assert_eq!(
        (first.wall, first.temperature, first.fluid_force_from),
        (Wall::Slip, Some(0.6), 0.5)
    );
    assert_near(body.center(), dvec3(-1.125, 0.125, 0.125));
    assert_close(body.mass(), 12.0 * 0.5f64.powi(3) / 6.0);
    assert_eq!(
        [body.velocity(), body.angular_velocity()],
        [dvec3(1.0, 2.0, 3.0), dvec3(0.1, 0.2, 0.3)]
    );
    assert_eq!([body.restitution(), body.friction()], [0.7, 0.3]);

    let copy = &case.bodies()[4];
    assert_eq!((copy.name.as_str(), copy.group, copy.wall), ("lattice.3", 1, Wall::NoSlip));
    assert_near(copy.body.center(), dvec3(0.2, -0.5, 0.0));
    let Motion::Prescribed(velocities) = copy.body.motion() else { panic!() };
    assert_eq!([velocities(0.5).linear.x, velocities(0.5).angular.z], [0.5f64.sin(), 1.0]);

    assert_near(case.bodies()[7].body.center(), dvec3(2.0, 1.0, 0.0));
    assert_near(case.bodies()[8].body.center(), dvec3(2.0, 0.0, 1.0));
    assert!(matches!(case.bodies()[15].body.motion(), Motion::Ballistic));
}

#[test]
fn a_seed_keeps_its_packing() {
    // From an independent implementation of SplitMix64.
    assert_eq!(
        case().bodies()[11].body.center(),
        dvec3(3.8016935471042888, -0.869781069849319, 0.7213692250923901)
    );
    assert_eq!(
        case().bodies()[15].body.center(),
        dvec3(4.086917349879928, 0.6833046557300707, -0.312549657203263)
    );
}

#[test]
fn output() {
    let case = case();
    let output = case.output();
    assert_eq!((output.frames, output.rows_every, output.stride), (4, 5, [2, 3, 1]));
    assert_eq!(output.fields, [Field::Density, Field::Pressure]);
    let columns = case.grid().block().end[0];
    assert_eq!(output.block, Block { start: [0, 10, 10], end: [columns, 30, 11] });
    assert_eq!(
        (output.probes[0].name.as_str(), output.probes[0].at),
        ("corner", dvec3(8.0, 2.0, 2.0))
    );
    assert_eq!(output.lines[0].points, [0.0, 1.0, 2.0, 3.0, 4.0].map(|x| x * DVec3::X));
    assert_eq!(output.surfaces, [2, 7, 8, 9, 10]);
    assert_eq!(output.checkpoint_interval, Duration::from_secs(90));
}

#[test]
fn forms_that_a_3d_case_cannot_hold() {
    let case = square(
        r#"gas: (viscosity: Constant(0.5)),
        boundaries: (x_min: SubsonicInflow((density: 2, pressure: 3)), y_min: NoSlipWall, y_max: Outflow),
        bodies: [
            (name: "a", shape: Circle(radius: 0.1), position: (0.8, 0.8), motion: Free, density: 1,
             angular_velocity: 3),
            (name: "b", shape: Polygon([(0, 0), (0.2, 0), (0, 0.2)]), position: (0.8, 0.2),
             rotation: (degrees: 180)),
            (name: "c", shape: Stl(path: "tetrahedron.stl", scale: 0.25)),
        ]"#,
    );
    assert_eq!(case.gas().viscosity, Viscosity::Constant(0.5));
    assert!(matches!(case.edges()[0], [Edge::SubsonicInflow(_), Edge::Outflow]));
    assert!(matches!(case.edges()[1][0], Edge::Wall { velocity: DVec3::ZERO, temperature: None }));
    let [disc, triangle, cut] = [0, 1, 2].map(|index| &case.bodies()[index].body);
    assert_eq!(disc.angular_velocity(), 3.0 * DVec3::Z);
    assert_near(triangle.to_world(0.2 * DVec3::X), dvec3(0.6, 0.2, 0.0));
    assert_close(cut.shape().volume(), 0.25 * 0.25 / 2.0);
}

#[test]
fn defaults() {
    let case = square(r#"bodies: [(name: "a", shape: Circle(radius: 0.1))]"#);
    let (gas, entry) = (case.gas(), &case.bodies()[0]);
    assert_eq!([gas.gamma, gas.gas_constant, gas.prandtl], [1.4, 287.058, 0.71]);
    assert!(!gas.is_viscous());
    assert_eq!((case.title(), case.collisions()), ("test", Collisions::Resolved));
    assert_eq!((case.numerics().cfl, case.numerics().precision), (0.9, Precision::F64));
    assert!(case.edges().as_flattened().iter().all(|edge| matches!(edge, Edge::Outflow)));
    assert_eq!((case.output().frames, case.output().rows_every), (10, 1));
    assert_eq!(
        (&case.output().fields[..], case.output().block),
        (&Field::ALL[..], case.grid().block())
    );
    assert_eq!((entry.wall, entry.temperature), (Wall::Slip, None));
    assert_eq!([entry.body.restitution(), entry.body.friction()], [1.0, 0.0]);
    assert!(matches!(entry.body.motion(), Motion::Fixed) && case.warnings().is_empty());
}
