//! Run-time dispatch of plain loops to the processor's vector instructions.

/// Whether this processor has AVX2 and FMA. The environment variable `CHAINBOUNDS_SCALAR` hides them, so that
/// the plain code can be tested and timed on any machine.
#[cfg(target_arch = "x86_64")]
#[inline]
pub(crate) fn has_avx2() -> bool {
    static FOUND: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && std::env::var_os("CHAINBOUNDS_SCALAR").is_none()
    });
    *FOUND
}

/// Runs `task` compiled for the widest instructions at hand. Mark it, and what it calls, `#[inline(always)]`.
/// The result is the same on every processor, as the compiler never reorders or fuses arithmetic.
#[inline]
pub(crate) fn with_vector_units<R>(task: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if has_avx2() {
        #[target_feature(enable = "avx2,fma")]
        fn wide<R>(task: impl FnOnce() -> R) -> R {
            task()
        }
        // SAFETY: the processor has the features that `wide` is compiled for.
        return unsafe { wide(task) };
    }
    task()
}

/// Starts to bring `item` into the cache.
#[inline(always)]
pub(crate) fn prefetch<T>(item: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch reads and writes nothing.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(
            std::ptr::from_ref(item).cast(),
        );
    }
    let _ = item;
}
