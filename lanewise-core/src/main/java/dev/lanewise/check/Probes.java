package dev.lanewise.check;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.pipeline.Observer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The passes that add the checks to a program. */
enum Probes implements Observer.Instrumentation {
    /** For bindings that all name different storage, so that reads of what the shader never writes cannot race. */
    DISTINCT,
    ALIASED;

    @Override
    public Program apply(Lowered shader) {
        Program program = Optimizer.simplify(shader.program());
        program = new ShortCircuits(program).rewrite(program);
        if (shader.stage() == SpvExecutionModelFragment) {
            program = new HelperProbes(program).rewrite(program);
        }
        Accesses accesses = new Accesses(program, this == ALIASED);
        Protocol protocol = Protocol.of(program, accesses, shader.vulkanMemoryModel());
        AccessProbes races = new AccessProbes(program, accesses, protocol);
        program = races.rewrite(program);
        program = new BarrierProbes(program).rewrite(program);
        program = new BoundsProbes(program).rewrite(program);
        Unknowns unknowns = new Unknowns();
        program = Guards.apply(UndefinedProbes.apply(program, shader.stage(), unknowns));

        boolean serial = races.serial() || shader.stage() != SpvExecutionModelGLCompute;
        List<Node> body = new ArrayList<>(program.body());
        Probe manifest = new Probe.Manifest(protocol, unknowns, serial);
        body.addFirst(new Instruction(manifest, List.of(), List.of(), program.origin()));
        return program.withBody(body);
    }

    /** Returns the manifest of a program that {@link #apply} made. */
    static Probe.Manifest manifest(Program program) {
        return (Probe.Manifest) ((Instruction) program.body().getFirst()).operation();
    }

    /** Returns the instrumentation that these bindings need. */
    static Probes of(Bindings bindings) {
        Set<Storage> seen = new HashSet<>();
        bindings.addresses().buffers().forEach(page -> seen.add(page.range().storage()));
        for (Descriptor descriptor : bindings.all()) {
            Storage storage = switch (descriptor) {
                case BufferRange range -> range.storage();
                case TexelBuffer texels -> texels.range().storage();
                case ImageView view -> view.image().storage();
                case CombinedImageSampler combined -> combined.view().image().storage();
                default -> null;
            };
            if (storage != null && !seen.add(storage)) {
                return ALIASED;
            }
        }
        return DISTINCT;
    }
}
