package dev.lanewise.script.run;

import dev.lanewise.image.Difference;
import dev.lanewise.image.Image;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.Expectation;

/**
 * An image as it was when an expectation on it failed.
 *
 * @param line the expectation's
 * @param difference the wrong texels in red, on a faint grey copy of the image
 */
public record ImageMismatch(int line, String buffer, Image actual, Image difference) {
    static ImageMismatch of(Expectation expectation, Image image, Difference.Wrong wrong, Location where) {
        Image snapshot = Image.over(image.storage().copy(), image.format(), image.shape(), where);
        return new ImageMismatch(
                expectation.line(), expectation.buffer(), snapshot, Difference.draw(image, where, wrong));
    }
}
