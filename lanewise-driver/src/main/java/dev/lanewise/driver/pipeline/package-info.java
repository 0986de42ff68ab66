/** Shader modules and pipelines. A shader is validated and lowered when its pipeline is made, and prepared on first use. */
package dev.lanewise.driver.pipeline;
