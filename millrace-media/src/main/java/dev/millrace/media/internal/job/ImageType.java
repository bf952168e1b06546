package dev.millrace.media.internal.job;

import java.nio.file.Path;
import java.util.Optional;

/** The kinds of image file that jobs write. */
enum ImageType {
    PNG("format={RGB,RGBA,GRAY8}", "pngenc"),
    JPEG("format=I420,colorimetry=1:4:0:0", "jpegenc quality=90");

    /** The fields of the raw caps to encode from. */
    final String fields;

    final String encoder;

    ImageType(String fields, String encoder) {
        this.fields = fields;
        this.encoder = encoder;
    }

    static Optional<ImageType> find(Path file) {
        return switch (Container.extension(file)) {
            case "png" -> Optional.of(PNG);
            case "jpg", "jpeg" -> Optional.of(JPEG);
            default -> Optional.empty();
        };
    }

    static ImageType of(Path file) {
        return find(file)
                .orElseThrow(() -> new IllegalArgumentException(
                        "cannot tell an image type from the name \"" + file + "\"; end it with .png or .jpg"));
    }
}
