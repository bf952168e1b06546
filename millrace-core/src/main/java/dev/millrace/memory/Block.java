package dev.millrace.memory;

import org.jspecify.annotations.Nullable;

/** A storage with its origin. Unlike a {@link Memory} handle, it outlives a trip through a pool. */
record Block(
        Allocator allocator,
        Storage storage,
        long alignment,
        @Nullable Account account) implements Runnable {

    /** Frees it. */
    @Override
    public void run() {
        long size = storage.size();
        try {
            storage.free();
        } finally {
            if (account != null) {
                account.refund(size);
            }
        }
    }
}
