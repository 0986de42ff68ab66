package dev.lanewise.raster;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The attachments that a draw writes: the first level and layer of each view, from the upper left corner. */
public final class Framebuffer {
    private final int width;
    private final int height;
    private final int samples;
    private final Location location;
    private final Map<Integer, ImageView> colors;
    private final @Nullable ImageView depthStencil;

    /**
     * Joins attachments, or refuses them with an error at {@code where}.
     *
     * @param colors by the location of the fragment output
     */
    public Framebuffer(
            int width, int height, Map<Integer, ImageView> colors, @Nullable ImageView depthStencil, Location where) {
        this.location = where;
        this.width = width;
        this.height = height;
        this.colors = new TreeMap<>(colors);
        this.depthStencil = depthStencil;
        List<ImageView> views = attachments();
        this.samples = views.isEmpty() ? 1 : samplesOf(views.getFirst());
        if (samples > SampleLocations.MAX_SAMPLES) {
            throw LanewiseException.unsupported(where, "attachments with more than 16 samples");
        }
        for (ImageView view : views) {
            if (view.width(0) < width || view.height(0) < height) {
                throw LanewiseException.input(
                        where,
                        "a " + view.width(0) + "x" + view.height(0) + " attachment is smaller than the " + width + "x"
                                + height + " framebuffer");
            }
            if (samplesOf(view) != samples) {
                throw LanewiseException.input(
                        where, "attachments have " + samples + " and " + samplesOf(view) + " samples; they must agree");
            }
        }
        for (ImageView view : colors.values()) {
            if (!isColor(view.format())) {
                throw LanewiseException.input(where, view.format() + " cannot be a colour attachment");
            }
        }
        if (depthStencil != null && isColor(depthStencil.format())) {
            throw LanewiseException.input(where, depthStencil.format() + " cannot be a depth or stencil attachment");
        }
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public int samples() {
        return samples;
    }

    /** Returns the place to blame for a draw that cannot be made. */
    public Location location() {
        return location;
    }

    Map<Integer, ImageView> colors() {
        return colors;
    }

    @Nullable
    ImageView depthStencil() {
        return depthStencil;
    }

    private List<ImageView> attachments() {
        List<ImageView> views = new ArrayList<>(colors.values());
        if (depthStencil != null) {
            views.add(depthStencil);
        }
        return views;
    }

    /** Clears every colour attachment. Those of integer formats get the floats' bits, as a {@code VkClearColorValue} would. */
    public void clearColor(float[] rgba) {
        long[] integers = new long[4];
        for (ImageView view : colors.values()) {
            Format format = view.format();
            Storage texel = new Storage(format.bytes());
            if (format.numeric().isInteger()) {
                for (int n = 0; n < 4; n++) {
                    integers[n] = Float.floatToRawIntBits(rgba[n]);
                }
                format.write(texel, 0, integers);
            } else {
                format.write(texel, 0, rgba);
            }
            fill(view, texel);
        }
    }

    public void clearDepthStencil(float depth, int stencil) {
        if (depthStencil != null) {
            Storage texel = new Storage(depthStencil.format().bytes());
            for (Component component : depthStencil.format().components()) {
                component.setRaw(texel, 0, component.channel() == Channel.DEPTH ? component.encode(depth) : stencil);
            }
            fill(depthStencil, texel);
        }
    }

    /** Writes the mean of each pixel's samples to {@code target}; for an integer format, its first sample. */
    public void resolve(ImageView source, ImageView target) {
        if (samplesOf(target) != 1 || target.width(0) < width || target.height(0) < height) {
            throw LanewiseException.input(location, "a resolve target needs one sample and the framebuffer's size");
        }
        Storage from = source.image().storage();
        Storage to = target.image().storage();
        long[] integers = new long[4];
        float[] sample = new float[4];
        double[] sum = new double[4];
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                if (source.format().numeric().isInteger()) {
                    source.format().read(from, source.offset(0, 0, x, y, 0), integers);
                    target.format().write(to, target.offset(0, 0, x, y, 0), integers);
                    continue;
                }
                for (int n = 0; n < samples; n++) {
                    source.format().read(from, source.offset(0, 0, x, y, n), sample);
                    for (int channel = 0; channel < 4; channel++) {
                        sum[channel] = sample[channel] + (n == 0 ? 0 : sum[channel]);
                    }
                }
                for (int channel = 0; channel < 4; channel++) {
                    sample[channel] = (float) (sum[channel] / samples);
                }
                target.format().write(to, target.offset(0, 0, x, y, 0), sample);
            }
        }
    }

    private void fill(ImageView view, Storage texel) {
        Storage storage = view.image().storage();
        int bytes = texel.size();
        int rowBytes = width * samples * bytes;
        int first = view.offset(0, 0, 0, 0, 0);
        for (int y = 0; y < height; y++) {
            int row = view.offset(0, 0, 0, y, 0);
            if (y > 0) {
                storage.copyTo(first, storage, row, rowBytes);
                continue;
            }
            for (int at = 0; at < rowBytes; at++) {
                storage.set(row + at, 1, texel.get(at % bytes, 1));
            }
        }
    }

    private static int samplesOf(ImageView view) {
        return view.image().shape().samples();
    }

    private static boolean isColor(Format format) {
        return !format.has(Channel.DEPTH) && !format.has(Channel.STENCIL);
    }
}
