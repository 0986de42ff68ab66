package dev.lanewise.pipeline;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;

import dev.lanewise.device.Reconvergence;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.matrix.MatrixExtension;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.emulation.ConvergenceTests;
import dev.lanewise.texture.BoundImages;
import dev.lanewise.texture.ImageExtension;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** The extensions that every stage has. */
final class StandardExtensions {
    private StandardExtensions() {}

    static List<Extension> of(Lowered shader, Bindings bindings, Settings settings, LongAdder imageLookups) {
        List<Extension> extensions = new ArrayList<>();
        if (usesImages(shader)) {
            extensions.add(new ImageExtension(new BoundImages(shader.resources(), bindings), imageLookups));
        }
        if (shader.stage() == SpvExecutionModelFragment
                || shader.program().workgroup().derivatives() != Workgroup.Derivatives.NONE) {
            extensions.add(new Derivatives());
        }
        if (settings.device().reconvergence() == Reconvergence.WEAKEST) {
            extensions.add(new ConvergenceTests());
        }
        if (shader.prints()) {
            extensions.add(new Printing(settings.printer()));
        }
        if (shader.hasMatrices()) {
            extensions.add(new MatrixExtension());
        }
        extensions.add(new Clocks());
        extensions.add(new DescriptorLimits(shader, bindings));
        return extensions;
    }

    static boolean usesImages(Lowered shader) {
        for (Resource resource : shader.resources()) {
            if (!resource.isBuffer()) {
                return true;
            }
        }
        return false;
    }
}
