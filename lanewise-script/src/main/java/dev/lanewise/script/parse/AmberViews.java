package dev.lanewise.script.parse;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageLayout;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Swizzle;
import dev.lanewise.script.model.Binding;
import dev.lanewise.script.model.Buffer;
import dev.lanewise.script.model.View;
import java.util.ArrayList;
import java.util.List;

/** The {@code VIEW} command, which Lanewise adds for the images that programs have and Amber lacks. */
final class AmberViews {
    private AmberViews() {}

    /** Takes what follows the name. */
    static View parse(Words words, Buffers buffers) {
        words.expect("OF");
        Buffer buffer = buffers.names.take();
        int offset = words.accept("OFFSET") ? words.natural("an offset") : 0;
        words.expect("FORMAT");
        Format compressed = Format.findCompressed(words.peek());
        Format format = compressed != null && words.accept(compressed.name()) ? compressed : AmberTypes.format(words);
        if (compressed == null && words.accept("TEXELS")) {
            int texels = words.natural("a number of texels");
            requireRoom(words, buffer, offset, (long) texels * format.bytes(), 4);
            return new View.OfTexelBuffer(buffer.name(), offset, format, texels);
        }
        ImageShape shape = AmberBuffers.shape(words, true);
        ImageLayout layout = ImageLayout.of(format, shape, words.location());
        if (!layout.isAddressable()) {
            throw words.error("a " + shape + " " + format + " image has too many texels");
        }
        requireRoom(words, buffer, offset, layout.bytes(), format.alignment());
        int baseLayer = words.accept("BASE_LAYER") ? (int) words.integer("a layer", 0, shape.layers() - 1) : 0;
        int rest = shape.layers() - baseLayer;
        int layers = words.accept("LAYER_COUNT") ? (int) words.integer("a number of layers", 1, rest) : rest;
        Channel aspect = words.accept("ASPECT") ? aspect(words, format) : null;
        Swizzle swizzle = words.accept("SWIZZLE")
                ? new Swizzle(source(words), source(words), source(words), source(words))
                : Swizzle.IDENTITY;
        return new View.OfImage(buffer.name(), offset, layout, baseLayer, layers, aspect, swizzle);
    }

    private static void requireRoom(Words words, Buffer buffer, int offset, long bytes, int alignment) {
        if (offset % alignment != 0) {
            throw words.error("this view's OFFSET must be a multiple of " + alignment + ", not " + offset);
        }
        if (offset + bytes > buffer.size()) {
            throw words.error("the view reaches byte " + (offset + bytes) + " of " + Words.quote(buffer.name())
                    + ", which has " + buffer.size());
        }
    }

    private static Channel aspect(Words words, Format format) {
        Channel aspect = words.lowerCase(new Channel[] {Channel.DEPTH, Channel.STENCIL});
        if (!format.has(aspect)) {
            throw words.error(format + " lacks that aspect");
        }
        return aspect;
    }

    private static Swizzle.Source source(Words words) {
        return words.lowerCase(Swizzle.Source.values());
    }

    /** Takes the name of a view, or {@code null} or {@code unbound}. */
    static View take(Words words, Names<View> views) {
        if (views.find(words.peek()) == null
                && (words.peek().equals("null") || words.peek().equals("unbound"))) {
            return words.lowerCase(View.Absent.values());
        }
        return views.take();
    }

    /** Takes what follows the names of views that are bound as descriptors. */
    static Binding bind(Words words, int line, List<View> views, Names<Sampler> samplers) {
        boolean combined = words.accept("SAMPLER");
        List<Binding.Element> elements = new ArrayList<>();
        for (View view : views) {
            elements.add(new Binding.Viewed(view, combined ? samplers.take() : null));
        }
        return new Binding(line, AmberBindings.set(words), AmberBindings.binding(words), elements);
    }
}
