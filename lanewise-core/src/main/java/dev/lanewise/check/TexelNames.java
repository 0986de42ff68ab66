package dev.lanewise.check;

import dev.lanewise.engine.Call;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageType;
import dev.lanewise.ir.Memory;
import dev.lanewise.lower.Resource;
import dev.lanewise.texture.BoundImages;
import dev.lanewise.texture.Surface;
import org.jspecify.annotations.Nullable;

/** Words for the texels of a call whose first operands are those of an {@link ImageOperation.Access}. */
public record TexelNames(Call call, ImageType type, BoundImages images) {
    public String variable(int lane) {
        Resource resource = images.resource((int) call.bits(ImageOperation.IMAGE, lane));
        if (resource == null) {
            return "an image";
        }
        return resource.name().isEmpty() ? "binding " + resource.binding() : resource.name();
    }

    public String element(int lane) {
        boolean sliced = type.arrayed() || type.dim().coordinates() == 3;
        return "texel (" + call.bits(ImageOperation.Access.X, lane)
                + (type.dim().extents() > 1 ? "," + call.bits(ImageOperation.Access.Y, lane) : "")
                + (sliced ? "," + call.bits(ImageOperation.Access.SLICE, lane) : "")
                + (type.multisampled() ? ", sample " + call.bits(ImageOperation.Access.SAMPLE, lane) : "")
                + ") of `" + variable(lane) + "`";
    }

    /** Says what a lane's texel lies outside of. */
    public String extent(int lane) {
        Surface surface = images.surface((int) call.bits(ImageOperation.IMAGE, lane));
        long number = call.bits(ImageOperation.Access.LEVEL, lane);
        if (surface == null) {
            return "where no image is bound";
        }
        if (number < 0 || number >= surface.levels()) {
            return "in level " + number + " of an image that has " + surface.levels();
        }
        Surface.Level level = surface.level((int) number);
        return "outside its " + level.width() + "x" + level.height() + (level.slices() > 1 ? "x" + level.slices() : "")
                + " texels" + (surface.samples() > 1 ? " of " + surface.samples() + " samples" : "");
    }

    public Fault.@Nullable Binding binding(int lane) {
        int handle = (int) call.bits(ImageOperation.IMAGE, lane);
        Resource resource = images.resource(handle);
        return resource == null
                ? null
                : new Fault.Binding(resource.set(), resource.binding(), Memory.elementOf(handle));
    }
}
