package dev.lanewise.check.race;

import dev.lanewise.image.ImageView;
import dev.lanewise.pipeline.DrawTargets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Records what the fragments of a draw write to its attachments, for the shaders that read the same memory. */
final class AttachmentWrites {
    private AttachmentWrites() {}

    /** Returns the attachments that a draw writes. */
    static List<ImageView> views(@Nullable DrawTargets draw) {
        List<ImageView> views = new ArrayList<>();
        if (draw != null) {
            for (DrawTargets.Color color : draw.colors()) {
                if (color.view() != null && color.written() != 0) {
                    views.add(color.view());
                }
            }
            views.addAll(draw.writtenDepthStencil());
        }
        return views;
    }
}
