//! Files, clock, threads and reports around [`sjrp_core`].
