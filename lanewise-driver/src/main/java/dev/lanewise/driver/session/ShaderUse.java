package dev.lanewise.driver.session;

import dev.lanewise.sweep.grid.ShaderSummary;
import java.util.Map;

/** A shader that has run, with all that another process needs to lower it again. */
public record ShaderUse(
        String name, String pipeline, byte[] code, String entry, Map<Integer, Long> constants, ShaderSummary summary) {}
