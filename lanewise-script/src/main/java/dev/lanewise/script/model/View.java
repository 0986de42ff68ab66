package dev.lanewise.script.model;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageLayout;
import dev.lanewise.image.Swizzle;
import org.jspecify.annotations.Nullable;

/** Some bytes of a buffer seen as texels, as {@code VIEW} declares them. */
public sealed interface View {
    /** Some layers of an image that starts at {@code offset}. {@code aspect} is null for all that its format has. */
    record OfImage(
            String buffer,
            int offset,
            ImageLayout layout,
            int baseLayer,
            int layers,
            @Nullable Channel aspect,
            Swizzle swizzle)
            implements View {}

    record OfTexelBuffer(String buffer, int offset, Format format, int texels) implements View {}

    /** What stands in an array of descriptors where there is no view. */
    enum Absent implements View {
        /** Reads give zero, and writes are dropped. */
        NULL,
        /** Using it is an error. */
        UNBOUND
    }
}
