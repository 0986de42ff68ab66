package dev.lanewise.driver.command;

import static org.lwjgl.vulkan.VK10.VK_PIPELINE_BIND_POINT_COMPUTE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_BIND_POINT_GRAPHICS;

import dev.lanewise.check.sync.Barrier;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.check.sync.QueueCommand;
import dev.lanewise.driver.image.ImageObject;
import dev.lanewise.driver.image.SubresourceRange;
import dev.lanewise.driver.pipeline.Pipeline;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Program;
import dev.lanewise.report.Location;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts commands and barriers in the terms of the check for missing barriers. */
final class CommandHazards {
    /** A shader's first line is sought among this many nodes. */
    private static final int MOST_NODES = 32;

    private CommandHazards() {}

    /** Describes the running command. {@code number} counts those of its command buffer from 1. */
    static QueueCommand describe(Execution execution, long number) {
        String name = execution.entryPoint();
        String detail = "command " + number + " of " + execution.place();
        Pipeline pipeline = pipeline(execution);
        if (pipeline == null) {
            return new QueueCommand(name, detail);
        }
        return new QueueCommand(
                name,
                detail + (pipeline.label().isEmpty() ? "" : ", pipeline `" + pipeline.label() + "`"),
                firstLine(pipeline.shaders().getFirst().lowered().program()));
    }

    private static @Nullable Pipeline pipeline(Execution execution) {
        boolean dispatches = execution.entryPoint().startsWith("vkCmdDispatch");
        if (!dispatches && !execution.entryPoint().startsWith("vkCmdDraw")) {
            return null;
        }
        try {
            return execution
                    .bindPoint(dispatches ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS)
                    .pipeline(Pipeline.class);
        } catch (InvalidUsage _) {
            // The command reports that itself.
            return null;
        }
    }

    private static Location firstLine(Program program) {
        Location entry = program.origin().location();
        for (int n = 0; n < Math.min(MOST_NODES, program.body().size()) && !isLine(entry); n++) {
            if (program.body().get(n) instanceof Instruction in
                    && isLine(in.origin().location())) {
                return in.origin().location();
            }
        }
        return entry;
    }

    private static boolean isLine(Location place) {
        return place.line() > 0 && !ProgramModule.isInstruction(place);
    }

    static List<Barrier> barriers(Dependency dependency) {
        return dependency.barriers().stream().map(CommandHazards::barrier).toList();
    }

    private static Barrier barrier(Dependency.Barrier given) {
        Barrier barrier = new Barrier(given.srcStages(), given.srcAccess(), given.dstStages(), given.dstAccess());
        return switch (given.scope()) {
            case Dependency.BufferScope range -> barrier.on(range.buffer().region(range.offset(), range.size()));
            case Dependency.ImageScope range
            when range.image() instanceof ImageObject image -> {
                SubresourceRange subresources = new SubresourceRange(
                        range.aspects(), range.level(), range.levels(), range.layer(), range.layers());
                yield barrier.on(
                        MemoryRegion.of(image.toString(), image.view(subresources)),
                        Barrier.Transition.of(range.oldLayout(), range.newLayout()));
            }
            default -> barrier;
        };
    }
}
