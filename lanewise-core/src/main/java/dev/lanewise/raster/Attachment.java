package dev.lanewise.raster;

import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.memory.Storage;

/** Where the samples of a colour, depth or stencil attachment lie. Offsets count bytes in its storage. */
record Attachment(Storage storage, Format format, int first, int pixelBytes, int rowBytes, int layerBytes) {
    static Attachment of(ImageView view) {
        int first = view.offset(0, 0, 0, 0, 0);
        return new Attachment(
                view.image().storage(),
                view.format(),
                first,
                view.format().bytes() * view.image().shape().samples(),
                view.offset(0, 0, 0, 1, 0) - first,
                view.slices(0) > 1 ? view.offset(0, 1, 0, 0, 0) - first : 0);
    }

    /** Returns the offset of a pixel's first sample. */
    int pixel(int x, int y, int layer) {
        return first + layer * layerBytes + y * rowBytes + x * pixelBytes;
    }

    /** Returns the offset of the sample that a bit of a quad's {@link Coverage} stands for. */
    int sample(int quad, int bit) {
        return quad + (bit >> 5) * rowBytes + (bit >> 4 & 1) * pixelBytes + (bit & 15) * format.bytes();
    }
}
