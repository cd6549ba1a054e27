import js from '@eslint/js';
import typescript from 'typescript-eslint';

const { recommendedTypeChecked } = typescript.configs;

export default typescript.config(js.configs.recommended, recommendedTypeChecked, {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
        'eqeqeq': 'error',
        'indent': ['error', 4, { FunctionExpression: { parameters: 'off' } }],
        'max-len': ['error', 100],
        'quotes': ['error', 'single'],
        'semi': 'error',
        '@typescript-eslint/no-shadow': 'error',
        // Names, output and messages are only ever text.
        'no-restricted-properties': ['error', { property: 'innerHTML' }, { property: 'outerHTML' },
            { property: 'insertAdjacentHTML' }],
    },
});
