package dev.millrace.memory;

import dev.millrace.internal.text.Sizes;

/** Makes storage of one type. Implementations are thread-safe. See {@link Allocators} for finding one by name. */
public interface Allocator {
    /** What sort of memory this makes, such as {@code SystemMemory}. */
    String type();

    /** New zeroed storage whose address is a multiple of {@code alignment}. */
    Storage newStorage(long size, long alignment);

    /** New memory with a window of {@code size} bytes, charged to {@code account}. The caller owns it. */
    default Memory allocate(long size, AllocationParams params, Account account) {
        if (size < 0 || size > Memory.MAX_SIZE - params.prefix() - params.padding()) {
            throw new IllegalArgumentException(
                    "cannot allocate " + size + " bytes: the limit for one buffer is " + Sizes.format(Memory.MAX_SIZE));
        }
        long total = params.prefix() + size + params.padding();
        account.charge(total);
        try {
            return new Memory(
                    new Block(this, newStorage(total, params.alignment()), params.alignment(), account),
                    params.prefix(),
                    size,
                    MemoryFlag.bits(params.flags()));
        } catch (RuntimeException | Error e) {
            account.refund(total);
            throw e;
        }
    }
}
