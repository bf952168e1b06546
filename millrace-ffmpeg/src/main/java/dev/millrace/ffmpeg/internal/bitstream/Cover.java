package dev.millrace.ffmpeg.internal.bitstream;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Structure;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Memory;
import java.util.Optional;

/**
 * The picture in a stream's {@code image} tag.
 *
 * @param caps its type and size
 * @param data the whole JPEG or PNG file
 */
public record Cover(Structure caps, Bytes data) {
    /** Empty if there is no such tag, or it holds another type of picture. */
    public static Optional<Cover> in(Structure tags, Account account) {
        return tags.get("image", Bytes.class).filter(data -> data.size() > 0).flatMap(data -> {
            byte[] bytes = data.toArray();
            boolean png = bytes[0] == (byte) 0x89;
            try (Splitter splitter = new ImageSplitter(png, account);
                    Buffer file = Buffer.of(Memory.wrap(bytes, () -> {}))) {
                splitter.feed(file, Buffer::close);
                Structure caps = splitter.describe(Structure.of(png ? "image/png" : "image/jpeg"));
                return caps.has("width") && caps.has("height") ? Optional.of(new Cover(caps, data)) : Optional.empty();
            }
        });
    }
}
