package dev.lanewise.script.parse;

import dev.lanewise.image.Format;
import dev.lanewise.script.model.Buffer;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.View;

/** The commands inside an AmberScript pipeline that give a draw its vertices, its indices, and views to draw to. */
final class AmberDrawInputs {
    private final Words words;
    private final Buffers buffers;
    private final GraphicsDraft graphics;

    AmberDrawInputs(Words words, Buffers buffers, GraphicsDraft graphics) {
        this.words = words;
        this.buffers = buffers;
        this.graphics = graphics;
    }

    void vertexData() {
        Buffer buffer = buffers.names.take();
        int location = location();
        Format format = null;
        int offset = 0;
        int range = Graphics.WHOLE;
        int stride = -1;
        boolean perInstance = false;
        int divisor = 1;
        while (words.moreOnLine()) {
            switch (words.oneOf("RATE", "FORMAT", "OFFSET", "STRIDE", "RANGE", "DIVISOR")) {
                case "RATE" -> perInstance = words.oneOf("vertex", "instance").equals("instance");
                case "FORMAT" -> format = AmberTypes.format(words);
                case "OFFSET" -> offset = words.natural("an offset");
                case "RANGE" -> range = words.natural("a number of bytes");
                case "DIVISOR" -> divisor = words.bits("a divisor");
                default -> stride = words.natural("a stride");
            }
        }
        if (stride < 0) {
            stride = (format == null ? buffer.type() : TypeLayout.of(format)).size();
        }
        Format read = format == null ? buffers.format(buffer.name()) : format;
        graphics.vertexData.put(
                location,
                new Graphics.VertexData(location, buffer.name(), read, offset, range, stride, perInstance, divisor));
    }

    void indexData() {
        Buffer buffer = buffers.names.take();
        // Amber reads indices of any other type as 32-bit words.
        int bytes = buffer.type().size() <= 2 ? buffer.type().size() : 4;
        int offset = 0;
        int range = Graphics.WHOLE;
        while (words.moreOnLine()) {
            switch (words.oneOf("TYPE", "OFFSET", "RANGE")) {
                case "TYPE" ->
                    bytes = Integer.parseInt(
                                    words.oneOf("uint8", "uint16", "uint32").substring(4))
                            / 8;
                case "OFFSET" -> offset = words.natural("an offset");
                default -> range = words.natural("a number of bytes");
            }
        }
        graphics.indexData = new Graphics.IndexData(buffer.name(), bytes, offset, range);
    }

    void renderArea() {
        graphics.renderArea = AmberState.rectangle(words);
        while (words.moreOnLine()) {
            switch (words.oneOf("LAYERS", "VIEW_MASK", "SAMPLES")) {
                case "LAYERS" -> graphics.layers = words.positive("a number of layers");
                case "VIEW_MASK" -> graphics.viewMask = words.bits("a mask");
                default -> graphics.samples = Integer.parseInt(words.oneOf("1", "2", "4", "8", "16"));
            }
        }
    }

    /** Takes what follows {@code BIND VIEW name AS}. */
    void attach(View view) {
        if (!(view instanceof View.OfImage image)) {
            throw words.error("an attachment must be a view of an image");
        }
        if (words.oneOf("color", "depth_stencil").equals("color")) {
            graphics.colorViews.put(location(), image);
        } else {
            graphics.depthStencilView = image;
        }
    }

    int location() {
        words.expect("LOCATION");
        return (int) words.integer("a location", 0, GraphicsDraft.MAX_LOCATION);
    }
}
