package dev.lanewise.raster;

import dev.lanewise.image.Component;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.transfer.Clears;
import dev.lanewise.transfer.Region;
import dev.lanewise.transfer.Resolves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The attachments that a draw writes: the first level of each view, within the render area. */
public final class Framebuffer {
    private final Rectangle renderArea;
    private final int layers;
    private final int viewMask;
    private final int samples;
    private final Location location;
    private final Map<Integer, ImageView> colors;
    private final @Nullable ImageView depthStencil;

    /** Joins attachments of which the first layer is drawn, from the upper left corner. */
    public Framebuffer(
            int width, int height, Map<Integer, ImageView> colors, @Nullable ImageView depthStencil, Location where) {
        this(new Rectangle(0, 0, width, height), 1, 0, 1, colors, depthStencil, where);
    }

    /**
     * Joins attachments, or refuses them with an error at {@code where}.
     *
     * @param layers not read with multiview
     * @param viewMask a bit for each view, or 0 without multiview
     * @param samples only read if there is no attachment
     * @param colors by the location of the fragment output
     * @param depthStencil with the aspects that are tested
     */
    public Framebuffer(
            Rectangle renderArea,
            int layers,
            int viewMask,
            int samples,
            Map<Integer, ImageView> colors,
            @Nullable ImageView depthStencil,
            Location where) {
        this.location = where;
        this.renderArea = renderArea;
        this.layers = viewMask == 0 ? layers : 32 - Integer.numberOfLeadingZeros(viewMask);
        this.viewMask = viewMask;
        this.colors = new TreeMap<>(colors);
        this.depthStencil = depthStencil;
        List<ImageView> views = attachments();
        this.samples = views.isEmpty() ? samples : samplesOf(views.getFirst());
        if (this.samples > SampleLocations.MAX_SAMPLES) {
            throw LanewiseException.unsupported(where, "attachments with more than 16 samples");
        }
        int width = renderArea.right();
        int height = renderArea.bottom();
        if (renderArea.left() < 0
                || renderArea.top() < 0
                || Math.max(width, height) > ImageShape.MAX_EXTENT
                || this.layers < 1) {
            throw LanewiseException.input(where, "no framebuffer has " + this.layers + " layers of " + renderArea);
        }
        for (ImageView view : views) {
            if (view.slices(0) < this.layers) {
                throw LanewiseException.input(
                        where,
                        "the framebuffer has " + this.layers + " layers, but an attachment has only " + view.slices(0));
            }
            if (view.width(0) < width || view.height(0) < height) {
                throw LanewiseException.input(
                        where,
                        "a " + view.width(0) + "x" + view.height(0) + " attachment is smaller than the " + width + "x"
                                + height + " framebuffer");
            }
            if (samplesOf(view) != this.samples) {
                throw LanewiseException.input(
                        where,
                        "attachments have " + this.samples + " and " + samplesOf(view) + " samples; they must agree");
            }
        }
        for (ImageView view : colors.values()) {
            if (!view.format().isColor() || view.format().blockWidth() > 1) {
                throw LanewiseException.input(where, view.format() + " cannot be a colour attachment");
            }
        }
        if (depthStencil != null && depthStencil.format().isColor()) {
            throw LanewiseException.input(where, depthStencil.format() + " cannot be a depth or stencil attachment");
        }
    }

    /** Returns the column after the render area. */
    public int width() {
        return renderArea.right();
    }

    public int height() {
        return renderArea.bottom();
    }

    public Rectangle renderArea() {
        return renderArea;
    }

    /** Returns the number of layers, which with multiview is one more than the last view. */
    public int layers() {
        return layers;
    }

    public int viewMask() {
        return viewMask;
    }

    public int samples() {
        return samples;
    }

    /** Returns the place to blame for a draw that cannot be made. */
    public Location location() {
        return location;
    }

    public Map<Integer, ImageView> colors() {
        return colors;
    }

    public @Nullable ImageView depthStencil() {
        return depthStencil;
    }

    private List<ImageView> attachments() {
        List<ImageView> views = new ArrayList<>(colors.values());
        if (depthStencil != null) {
            views.add(depthStencil);
        }
        return views;
    }

    /** Returns the render area of an attachment: in all layers, or with multiview in the layer of each view. */
    public List<Region> regions(ImageView view) {
        return regions(view, renderArea, 0, layers);
    }

    /** The same for a rectangle and some layers. With multiview those are not read. */
    public List<Region> regions(ImageView view, Rectangle area, int firstLayer, int count) {
        if (viewMask == 0) {
            return List.of(Region.of(view, area.left(), area.top(), area.width(), area.height(), firstLayer, count));
        }
        List<Region> regions = new ArrayList<>();
        for (int rest = viewMask; rest != 0; rest &= rest - 1) {
            regions.add(Region.of(
                    view,
                    area.left(),
                    area.top(),
                    area.width(),
                    area.height(),
                    Integer.numberOfTrailingZeros(rest),
                    1));
        }
        return regions;
    }

    /** Clears every colour attachment. Those of integer formats get the floats' bits, which saturate. */
    public void clearColor(float[] rgba) {
        for (ImageView view : colors.values()) {
            int[] words = new int[4];
            Arrays.setAll(words, n -> Float.floatToRawIntBits(rgba[n]));
            for (Component component : view.format().components()) {
                int slot = component.channel().slot();
                if (component.numeric().isInteger()) {
                    words[slot] = (int) component.numeric().saturate(words[slot], component.bits());
                }
            }
            for (Region region : regions(view)) {
                Clears.color(region, words);
            }
        }
    }

    public void clearDepthStencil(float depth, int stencil) {
        for (Region region : depthStencil == null ? List.<Region>of() : regions(depthStencil)) {
            Clears.depthStencil(region, depth, stencil);
        }
    }

    /** Writes the mean of each pixel's samples to {@code target}; for an integer format, its first sample. */
    public void resolve(ImageView source, ImageView target) {
        if (samplesOf(target) != 1
                || target.width(0) < width()
                || target.height(0) < height()
                || target.slices(0) < layers) {
            throw LanewiseException.input(location, "a resolve target needs one sample and the framebuffer's size");
        }
        List<Region> targets = regions(target);
        List<Region> sources = regions(source);
        for (int n = 0; n < sources.size(); n++) {
            Resolves.resolve(sources.get(n), targets.get(n));
        }
    }

    private static int samplesOf(ImageView view) {
        return view.image().shape().samples();
    }
}
