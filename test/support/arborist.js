// Pulumi's SDK loads this package's 600 files in order to pack a program's code for a cloud function, which no test does.
module.exports = {};
