//! Random tangles of contacts, far harder than any that geometry gives.

use glam::{DMat3, DQuat, DVec3};
use impulse_collide::{Contact, Mover, impact, support};
use proptest::{prelude::*, test_runner::RngSeed};

const REST_SPEED: f64 = 1e-9;

#[derive(Clone, Debug)]
struct Tangle {
    centers: Vec<DVec3>,
    movers: Vec<Mover>,
    contacts: Vec<Contact>,
}

impl Tangle {
    /// Momentum, angular momentum about the origin, and energy.
    fn totals(&self) -> (DVec3, DVec3, f64) {
        let mut totals = (DVec3::ZERO, DVec3::ZERO, 0.0);
        for (mover, center) in self.movers.iter().zip(&self.centers) {
            let linear = mover.velocity / mover.inverse_mass;
            let spin = mover.inverse_inertia.inverse() * mover.angular_velocity;
            totals.0 += linear;
            totals.1 += center.cross(linear) + spin;
            totals.2 += (linear.dot(mover.velocity) + spin.dot(mover.angular_velocity)) / 2.0;
        }
        totals
    }

    /// Collides, checks both momenta, and returns the energy after over the energy before.
    fn collide(&mut self) -> f64 {
        let before = self.totals();
        impact(&mut self.movers, &self.contacts, REST_SPEED);
        let after = self.totals();
        let mass: f64 = self.movers.iter().map(|mover| mover.inverse_mass.recip()).sum();
        assert!(after.0.distance(before.0) < 1e-12 * mass);
        assert!(after.1.distance(before.1) < 1e-12 * mass);
        after.2 / before.2
    }
}

fn vector() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-1.0..1.0).prop_map(DVec3::from_array)
}

/// Five movers with masses up to `decades` apart, and up to eight contacts among them.
fn tangle(
    decades: f64,
    material: impl Strategy<Value = (f64, f64)>,
) -> impl Strategy<Value = Tangle> {
    let mover = (prop::array::uniform5(vector()), 0.0..decades).prop_map(
        |([center, velocity, angular_velocity, turn, build], decades)| {
            let (inverse_mass, axes) =
                (10_f64.powf(-decades), DMat3::from_quat(DQuat::from_scaled_axis(turn)));
            let inverse_inertia =
                axes * DMat3::from_diagonal(inverse_mass * (3.0 + 2.0 * build)) * axes.transpose();
            (center, Mover { velocity, angular_velocity, inverse_mass, inverse_inertia })
        },
    );
    let contact = (0..5_usize, 1..5_usize, vector(), vector(), material);
    (prop::collection::vec(mover, 5), prop::collection::vec(contact, 1..=8)).prop_map(
        |(movers, contacts)| {
            let (centers, movers): (Vec<_>, Vec<_>) = movers.into_iter().unzip();
            let contacts = contacts.into_iter().map(
                |(first, offset, point, normal, (restitution, friction))| {
                    let pair = [first, (first + offset) % 5];
                    Contact::new(pair, pair.map(|index| point - centers[index]), normal.normalize())
                        .with_material(restitution, friction)
                },
            );
            Tangle { contacts: contacts.collect(), centers, movers }
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn elastic_impacts_keep_the_energy(mut tangle in tangle(6.0, Just((1.0, 0.0)))) {
        let kept = tangle.collide();
        prop_assert!((kept - 1.0).abs() < 1e-12, "{kept}");
    }

    #[test]
    fn no_impact_adds_energy(mut tangle in tangle(6.0, (prop_oneof![Just(0.0), Just(1.0), 0.0..1.0], 0.0..2.0))) {
        let kept = tangle.collide();
        prop_assert!(kept < 1.0 + 1e-12, "{kept}");
    }

    #[test]
    fn nothing_approaches_afterwards_and_the_order_does_not_matter(mut tangle in tangle(2.0, (0.0..1.0, 0.0..0.3))) {
        let mut reversed = tangle.clone();
        reversed.contacts.reverse();
        tangle.collide();
        reversed.collide();
        for contact in &tangle.contacts {
            prop_assert!(contact.approach(&tangle.movers) <= REST_SPEED);
        }
        for (a, b) in tangle.movers.iter().zip(&reversed.movers) {
            prop_assert!(a.velocity.distance(b.velocity) < 1e-7);
        }
    }

    #[test]
    fn support_obeys_signorini_and_coulomb(mut tangle in tangle(2.0, (Just(0.0), 0.0..0.5))) {
        let mut impulses = vec![DVec3::ZERO; tangle.contacts.len()];
        support(&mut tangle.movers, &tangle.contacts, &mut impulses);
        for (contact, impulse) in tangle.contacts.iter().zip(impulses) {
            let [first, second] = [0, 1].map(|side| tangle.movers[contact.movers[side]].velocity_at(contact.arms[side]));
            let (push, parting) = (impulse.dot(contact.normal), (second - first).dot(contact.normal));
            let (grip, slip) = (impulse.reject_from(contact.normal), (second - first).reject_from(contact.normal));
            prop_assert!(push >= 0.0 && parting > -1e-9 && push * parting < 1e-8);
            prop_assert!(grip.length() <= contact.friction * push + 1e-9);
            prop_assert!((grip * slip.length() + contact.friction * push * slip).length() < 1e-8);
        }
    }
}
