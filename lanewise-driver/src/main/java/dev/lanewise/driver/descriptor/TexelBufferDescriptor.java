package dev.lanewise.driver.descriptor;

import dev.lanewise.driver.image.BufferView;
import dev.lanewise.image.NullImage;
import dev.lanewise.memory.Descriptor;
import org.jspecify.annotations.Nullable;

/** A buffer view, or a null descriptor if there is none. */
record TexelBufferDescriptor(@Nullable BufferView view) implements DescriptorValue {
    @Override
    public Descriptor resolve(int dynamicOffset) {
        return view == null ? NullImage.INSTANCE : view.texels();
    }

    @Override
    public String describe(int dynamicOffset) {
        return view == null ? "a null descriptor" : view.describe();
    }
}
