/** Elements and type finders by name, and the plug-ins that bring them. */
package dev.millrace.registry;
