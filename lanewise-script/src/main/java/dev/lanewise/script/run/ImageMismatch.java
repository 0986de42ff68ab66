package dev.lanewise.script.run;

import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.Expectation;
import java.util.Arrays;

/**
 * An image as it was when an expectation on it failed.
 *
 * @param line the expectation's
 * @param difference the wrong texels in red, on a faint grey copy of the image
 */
public record ImageMismatch(int line, String buffer, Image actual, Image difference) {
    /** Tells which texels are wrong. */
    interface Wrong {
        boolean at(int x, int y, int z);
    }

    static ImageMismatch of(Expectation expectation, Image image, Wrong wrong, Location where) {
        ImageShape shape = image.shape();
        Image difference = Image.create(Format.RGBA8, shape.withLevels(1).withSamples(1), where);
        float[] red = {1, 0, 0, 1};
        float[] texel = new float[4];
        for (int z = 0; z < shape.depth(); z++) {
            for (int y = 0; y < shape.height(); y++) {
                for (int x = 0; x < shape.width(); x++) {
                    image.format().read(image.storage(), image.offset(0, z, x, y, 0), texel);
                    Arrays.fill(texel, 0.7f + 0.3f * Math.clamp((texel[0] + texel[1] + texel[2]) / 3, 0, 1));
                    texel[3] = 1;
                    Format.RGBA8.write(
                            difference.storage(), difference.offset(0, z, x, y, 0), wrong.at(x, y, z) ? red : texel);
                }
            }
        }
        Image snapshot = Image.over(image.storage().copy(), image.format(), shape, where);
        return new ImageMismatch(expectation.line(), expectation.buffer(), snapshot, difference);
    }
}
