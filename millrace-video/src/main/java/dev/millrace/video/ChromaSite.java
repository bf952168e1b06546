package dev.millrace.video;

import java.util.Locale;
import java.util.Optional;

/** Where subsampled chroma lies among the luma samples that it covers. */
public enum ChromaSite {
    /** In their middle. */
    JPEG,
    /** On the left column, half-way down. */
    MPEG2,
    /** On the top row, half-way across. */
    V_COSITED,
    /** On the top left sample. */
    COSITED,
    /** As {@link #COSITED}, with U and V from alternate rows. */
    DV;

    /** Reads the {@code chroma-site} of caps; empty if it is unknown. */
    public static Optional<ChromaSite> find(String name) {
        return Optional.ofNullable(
                switch (name) {
                    case "jpeg", "none" -> JPEG;
                    case "mpeg2", "h-cosited" -> MPEG2;
                    case "v-cosited" -> V_COSITED;
                    case "cosited", "h-cosited+v-cosited" -> COSITED;
                    case "dv" -> DV;
                    default -> null;
                });
    }

    /** Whether it lies on the left column, rather than half-way across. */
    public boolean isLeft() {
        return this != JPEG && this != V_COSITED;
    }

    /** Whether it lies on the top row, rather than half-way down. */
    public boolean isTop() {
        return this != JPEG && this != MPEG2;
    }

    /** The name in caps. */
    public String capsName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
