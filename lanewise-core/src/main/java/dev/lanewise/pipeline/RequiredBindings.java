package dev.lanewise.pipeline;

import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.util.ArrayList;
import java.util.List;

/** Checks that every buffer that a shader uses is bound. Images and samplers are their extension's to check. */
final class RequiredBindings {
    private RequiredBindings() {}

    static void check(Lowered shader, Bindings bindings) {
        List<Finding> missing = new ArrayList<>();
        for (Resource resource : shader.resources()) {
            List<Descriptor> bound = bindings.at(resource.set(), resource.binding());
            if (resource.isBuffer()
                    && (bound.isEmpty()
                            || !(bound.getFirst() instanceof BufferRange || bound.getFirst() == Descriptor.UNBOUND))) {
                String name = resource.name().isEmpty() ? resource.blockName() : resource.name();
                String what = "set " + resource.set() + ", binding " + resource.binding()
                        + (name.isEmpty() ? "" : " (`" + name + "`)");
                missing.add(Finding.error(
                        Kind.INPUT, resource.location(), "the shader uses " + what + ", but no buffer is bound there"));
            }
        }
        Resource constants = shader.pushConstants();
        if (constants != null && bindings.pushConstants() == null) {
            missing.add(Finding.error(
                    Kind.INPUT, constants.location(), "the shader uses push constants, but none are given"));
        }
        if (!missing.isEmpty()) {
            throw new LanewiseException(missing);
        }
    }
}
