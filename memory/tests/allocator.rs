//! The allocator, as that of this test program.

use std::sync::mpsc;
use std::thread;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[global_allocator]
static ALLOCATOR: rman_memory::Allocator = rman_memory::Allocator;

/// Sizes on both sides of each limit between two classes, and of the limits between the heaps.
fn sizes() -> impl Strategy<Value = usize> {
    prop_oneof![40 => 0..1100usize, 1 => (2usize << 20) - 8..(2 << 20) + 8]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn blocks_keep_their_own_bytes_while_any_is_resized(steps in vec((0..16usize, sizes()), 300)) {
        let mut blocks = vec![Vec::new(); 16];
        for (index, size) in steps {
            let block = &mut blocks[index];
            block.reserve_exact(size.saturating_sub(block.len()));
            block.resize(size, index as u8);
            block.shrink_to_fit();
            prop_assert!(*block == vec![index as u8; size]);
        }
        for (index, block) in blocks.iter().enumerate() {
            prop_assert!(block.iter().all(|&byte| usize::from(byte) == index));
        }
    }
}

#[test]
fn a_zeroed_block_has_nothing_of_a_freed_one() {
    for size in 1..1100 {
        drop(std::hint::black_box(vec![0xff_u8; size]));
        assert!(vec![0_u8; size].iter().all(|&byte| byte == 0));
    }
}

#[test]
fn a_small_block_may_need_a_strict_alignment() {
    #[repr(align(64))]
    struct Aligned(#[expect(dead_code)] u8);
    let blocks: Vec<_> = (0..100).map(|byte| Box::new(Aligned(byte))).collect();
    assert!(blocks.iter().all(|block| (&raw const **block).is_aligned()));
}

#[test]
fn one_thread_frees_what_another_has_allocated() {
    let (sender, receiver) = mpsc::sync_channel(100);
    thread::spawn(move || (0..20_000).try_for_each(|number: u32| sender.send(number.to_string())));
    assert!(receiver.iter().eq((0..20_000).map(|number: u32| number.to_string())));
}
