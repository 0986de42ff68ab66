package dev.lanewise.image;

import dev.lanewise.report.Location;
import java.util.Arrays;

/** Pictures of where an image is wrong. */
public final class Difference {
    /** Tells which texels are wrong. */
    public interface Wrong {
        boolean at(int x, int y, int z);
    }

    private Difference() {}

    /** Returns the wrong texels in red, on a faint grey copy of the image. */
    public static Image draw(Image image, Location where, Wrong wrong) {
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
        return difference;
    }
}
