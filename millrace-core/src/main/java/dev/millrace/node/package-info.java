/** Named objects with typed properties, property listeners and control sources. */
package dev.millrace.node;
