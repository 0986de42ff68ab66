package dev.lanewise.script.run;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Component;
import dev.lanewise.image.Image;
import dev.lanewise.script.model.Expectation;
import dev.lanewise.script.model.Tolerance;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Judges an expectation that a rectangle has one colour. Components that the format lacks are not compared. */
final class PixelComparison {
    private final Expectation.Pixels expectation;
    private final Image image;
    private final List<Component> compared = new ArrayList<>();

    PixelComparison(Expectation.Pixels expectation, Image image) {
        this.expectation = expectation;
        this.image = image;
        for (int slot = 0; slot < expectation.color().size(); slot++) {
            Component component = image.format().component(Channel.values()[slot]);
            if (component != null) {
                compared.add(component);
            }
        }
    }

    /** Returns why the expectation fails, or null if it holds. */
    @Nullable
    String judge() {
        String name = "'" + expectation.buffer() + "'";
        if (compared.isEmpty()) {
            return name + " has no colours to compare, as its format is " + image.format();
        }
        long right = (long) expectation.x() + expectation.width();
        long bottom = (long) expectation.y() + expectation.height();
        if (right > image.shape().width() || bottom > image.shape().height()) {
            return "the rectangle reaches (" + right + "," + bottom + "), but " + name + " is " + image.shape();
        }
        Differences differences = new Differences();
        for (int y = expectation.y(); y < bottom; y++) {
            for (int x = expectation.x(); x < right; x++) {
                if (differs(x, y)) {
                    int column = x;
                    int row = y;
                    differences.add(() -> describe(column, row));
                }
            }
        }
        return differences.message((long) expectation.width() * expectation.height() + " pixels in " + name);
    }

    /** Returns whether a pixel of the image lies in the rectangle and is wrong. */
    boolean differs(int x, int y) {
        int column = x - expectation.x();
        int row = y - expectation.y();
        if (column < 0 || row < 0 || column >= expectation.width() || row >= expectation.height()) {
            return false;
        }
        for (Component component : compared) {
            int slot = component.channel().slot();
            Tolerance tolerance = Tolerance.of(expectation.tolerances(), slot, Tolerance.PIXEL);
            double expected = expectation.color().get(slot);
            double actual = value(x, y, component);
            // Amber takes a percentage of the actual value here, and of the expected one elsewhere.
            if (!tolerance.allows(expected, actual) && !tolerance.allows(actual, expected)) {
                return true;
            }
        }
        return false;
    }

    private double value(int x, int y, Component component) {
        return image.format().value(image.storage(), image.offset(0, 0, x, y, 0), component);
    }

    private String describe(int x, int y) {
        StringJoiner expected = new StringJoiner(" ");
        StringJoiner actual = new StringJoiner(" ");
        for (Component component : compared) {
            expected.add(show(expectation.color().get(component.channel().slot())));
            actual.add(show(value(x, y, component)));
        }
        return "(" + x + "," + y + "): expected " + expected + ", got " + actual;
    }

    /** Writes a component on the script's own scale. */
    private String show(double value) {
        double scaled = value * expectation.scale();
        return Math.abs(scaled - Math.rint(scaled)) < 1e-4 && Math.abs(scaled) < 1e9
                ? Long.toString(Math.round(scaled))
                : Float.toString((float) scaled);
    }
}
