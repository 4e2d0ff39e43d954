import 'reflect-metadata';

export { convertTo, populateWith } from './shapes/convert-to.js';
export { Describe, type DescribeOptions } from './shapes/describe.js';
export { Message, type Answer, type MessageClass, type MessageOptions, type Payload } from './shapes/message.js';
export { Problem, type FieldError, type ProblemOptions } from './shapes/problem.js';
export { todo } from './shapes/todo.js';
export { behaviour, type Behaviour } from './versions/behaviour.js';
export { change, type Change } from './versions/change.js';
export { version, type Version, type VersionOptions } from './versions/version.js';
